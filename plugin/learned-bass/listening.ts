import { LEARNING_SECONDS } from '../../music/learned-bass';
import type { Seconds } from '../../music/units';
import { concatenate } from '../../processor/dsp/resampler';
import type { ReportOf } from '../../processor/live/messages';
import { type Take, takeFrom } from '../../processor/take/take';
import type { ProgressOptions } from '../../util/work';
import { type PluginNode, wake } from '../plugin-node';

/** Time to pick up the bass. If no note has come by then, the input is used as it is, and is found to be silent. */
const LONGEST_WAIT: Seconds = 20;

/** Records the input from its first note on. There is no progress until then. */
export function listen(node: PluginNode, { onProgress, signal }: Required<ProgressOptions>): Promise<Take> {
  const rate = node.context.sampleRate;
  const pieces: Float32Array[] = [];
  let [length, wanted] = [0, LONGEST_WAIT * rate];
  let firstNoteAt: number | undefined;
  return new Promise((resolve, reject) => {
    const listening = new AbortController();
    const stop = (): void => {
      listening.abort();
      node.send({ kind: 'stopListening' });
    };
    const onMidi = ({ latency }: ReportOf<'midi'>): void => {
      if (latency === undefined || firstNoteAt !== undefined) return;
      firstNoteAt = length;
      wanted = length + LEARNING_SECONDS * rate;
    };
    const onHeard = ({ piece }: ReportOf<'heard'>): void => {
      if (piece.isLast) return;
      pieces.push(piece.samples);
      length += piece.length;
      if (firstNoteAt !== undefined) onProgress((length - firstNoteAt) / (wanted - firstNoteAt));
      if (length < wanted) return;
      stop();
      resolve(takeFrom([concatenate(pieces).subarray(Math.max(0, (firstNoteAt ?? 0) - rate))], rate));
    };
    const cancel = (): void => {
      stop();
      reject(new Error('cancelled'));
    };
    node.reports.on('midi', onMidi, listening.signal);
    node.reports.on('heard', onHeard, listening.signal);
    signal.addEventListener('abort', cancel, { signal: listening.signal });
    wake(node.context);
    node.send({ kind: 'listen' });
  });
}

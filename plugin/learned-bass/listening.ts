import { LEARNING_SECONDS } from '../../music/learned-bass';
import type { Seconds } from '../../music/units';
import { concatenate } from '../../processor/dsp/resampler';
import { type Take, takeFrom } from '../../processor/take/take';
import type { ProgressOptions } from '../../util/work';
import { type Link, wake } from '../link';

/** Time to pick up the bass. If no note has come by then, the input is used as it is, and is found to be silent. */
const LONGEST_WAIT: Seconds = 20;

/** Records the input from its first note on. There is no progress until then. */
export function listen(link: Link, { onProgress, signal }: Required<ProgressOptions>): Promise<Take> {
  const rate = link.context.sampleRate;
  const pieces: Float32Array[] = [];
  let [length, wanted] = [0, LONGEST_WAIT * rate];
  let firstNoteAt: number | undefined;
  return new Promise((resolve, reject) => {
    const subscriptions = [
      link.sent.subscribe(() => {
        if (link.sent.value?.latency === undefined || firstNoteAt !== undefined) return;
        firstNoteAt = length;
        wanted = length + LEARNING_SECONDS * rate;
      }),
      link.report.subscribe(() => {
        const { heard } = link.report.value;
        if (!heard || heard.isLast) return;
        pieces.push(heard.samples);
        length += heard.length;
        if (firstNoteAt !== undefined) onProgress((length - firstNoteAt) / (wanted - firstNoteAt));
        if (length < wanted) return;
        stop();
        resolve(takeFrom([concatenate(pieces).subarray(Math.max(0, (firstNoteAt ?? 0) - rate))], rate));
      }),
    ];
    const cancel = (): void => {
      stop();
      reject(new Error('cancelled'));
    };
    function stop(): void {
      for (const unsubscribe of subscriptions) unsubscribe();
      signal.removeEventListener('abort', cancel);
      link.order({ kind: 'stopListening' });
    }
    signal.addEventListener('abort', cancel);
    wake(link.context);
    link.order({ kind: 'listen' });
  });
}

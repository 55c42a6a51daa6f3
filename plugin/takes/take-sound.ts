// A take's audio as the editor plays it: the file itself, or else the transcriber's copy.
import type { Seconds } from '../../music/units';
import { ANALYSIS_RATE } from '../../processor/dsp/analysis-rate';
import type { Audio } from './take-document';

/** Beyond this, the file would take gigabytes to hold decoded, and the transcriber's copy is played. */
const LONGEST_DECODED: Seconds = 20 * 60;
/** In bytes. The same holds for a large video, which the browser would read whole. */
const LARGEST_DECODED = 2 ** 30;
/**
 * Decoders differ by this much in the padding that they keep. Beyond it, the browser has skipped a late start
 * or damage, and its sound would not be in time with the notes.
 */
const MOST_PADDING: Seconds = 0.06;

const decoded = new WeakMap<Audio, Promise<AudioBuffer>>();

export function soundOf(audio: Audio, context: BaseAudioContext): Promise<AudioBuffer> {
  const { file, take } = audio;
  const fromTake = (): AudioBuffer => {
    const buffer = new AudioBuffer({ length: take.samples.length, sampleRate: ANALYSIS_RATE });
    buffer.getChannelData(0).set(take.samples.map((sample) => sample / take.gain));
    return buffer;
  };
  const fromFile = async (): Promise<AudioBuffer> => {
    if (take.duration > LONGEST_DECODED || file.size > LARGEST_DECODED) return fromTake();
    const buffer = await context.decodeAudioData(await file.arrayBuffer());
    return Math.abs(buffer.duration - take.duration) <= MOST_PADDING ? buffer : fromTake();
  };
  const buffer = decoded.get(audio) ?? fromFile().catch(fromTake);
  decoded.set(audio, buffer);
  return buffer;
}

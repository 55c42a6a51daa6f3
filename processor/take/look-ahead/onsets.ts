// Onsets, from the probability in each frame that one lies there.
import type { Probability, Seconds } from '../../../music/units';
import { pickPeaks } from '../../dsp/peaks';
import { FRAME_SECONDS, ONSET_FRAMES } from '../../networks/look-ahead/shape';

export interface Onset {
  readonly frame: number;
  /** The centre of its peak, which lies between frames. */
  readonly time: Seconds;
  readonly probability: Probability;
}

/** No two onsets lie within so many frames, and each gathers the probability that lies as near. */
export const ONSET_REACH = 3;
const FAINTEST = 0.02;

export function onsetsIn(track: Float32Array): Onset[] {
  const smoothed = track.map((value, i) => value + ((track[i - 1] ?? 0) + (track[i + 1] ?? 0)) / 2);
  return pickPeaks(smoothed, ONSET_REACH, () => FAINTEST).map((frame, i, peaks) => {
    const first = Math.max(0, frame - ONSET_REACH, Math.ceil((frame + (peaks[i - 1] ?? -Infinity) + 1) / 2));
    const last = Math.min(track.length - 1, frame + ONSET_REACH, (frame + (peaks[i + 1] ?? Infinity)) / 2);
    let [mass, moment, weight] = [0, 0, 0];
    for (let at = first; at <= last; at++) {
      mass += track[at];
      moment += at * track[at] ** 2;
      weight += track[at] ** 2;
    }
    // Half of an onset at the very start lies before the recording.
    const width = Math.min(ONSET_FRAMES, frame + ONSET_FRAMES / 2 + 0.5);
    return { frame, time: (FRAME_SECONDS * moment) / weight, probability: Math.min(1, mass / width) };
  });
}

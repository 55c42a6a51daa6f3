// Most bass parts are one riff played many times, and the band hides other onsets of it each time.
import type { DecodingPass } from './decoding';
import { BLOCK_FRAMES, SelfSimilarity } from './similarity';

/** A repeat's weight rises from 0 to 1, which is that of the frame itself, between these similarities. */
const [LEAST_SIMILAR, FULLY_SIMILAR] = [0.72, 0.92];
const MOST_REPEATS = 8;

/** Averages each frame's probability of an onset with that of its repeats. Pitches are never borrowed. */
export const poolOnsets: DecodingPass = function* ({ posteriors, onsetTrack }) {
  const selfSimilarity = new SelfSimilarity(posteriors, onsetTrack);
  const { length } = onsetTrack;
  const pooled = new Float32Array(length);
  for (let start = 0; start < length; start += BLOCK_FRAMES) {
    const repeats = selfSimilarity.repeatsOf(start / BLOCK_FRAMES, LEAST_SIMILAR).slice(0, MOST_REPEATS);
    for (let frame = start; frame < Math.min(length, start + BLOCK_FRAMES); frame++) {
      let [total, weights] = [onsetTrack[frame], 1];
      for (const { lag, similarity } of repeats) {
        if (frame + lag < 0 || frame + lag >= length) continue;
        const weight = Math.min(1, (similarity - LEAST_SIMILAR) / (FULLY_SIMILAR - LEAST_SIMILAR));
        total += weight * onsetTrack[frame + lag];
        weights += weight;
      }
      pooled[frame] = total / weights;
    }
    yield start / length;
  }
  return { onsetTrack: pooled };
};

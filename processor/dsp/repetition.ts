// How well a stretch of a recording repeats, whatever its pitch.
import type { Samples } from '../../music/units';
import { range } from '../../util/arrays';
import { largest } from '../../util/statistics';
import { samplesIn } from './analysis-rate';

/** Every note's period has a multiple among these lags. */
export const ANY_PERIOD = range(samplesIn(0.02), samplesIn(0.04));

function correlationAt(samples: Float32Array, start: Samples, length: Samples, lag: Samples): number {
  let [product, energy, laterEnergy] = [0, 0, 0];
  for (let i = start; i < start + length; i++) {
    product += samples[i] * samples[i + lag];
    energy += samples[i] ** 2;
    laterEnergy += samples[i + lag] ** 2;
  }
  return product / Math.sqrt(energy * laterEnergy) || 0;
}

/** The best normalised correlation of a window with one that lies any of `lags` later. */
export function bestCorrelation(
  samples: Float32Array,
  start: Samples,
  length: Samples,
  lags: readonly Samples[],
): number {
  return largest(lags.map((lag) => correlationAt(samples, start, length, lag)));
}

// Montorio's (2010) combined difference function, after Liu, Zheng, Deng and Wu (2005).
import type { Samples } from '../../../music/units';
import { Correlator } from '../correlator';
import type { DifferenceCurve } from './difference-curve';

const SMALLEST_TRANSFORM = 128;

/**
 * α times the bidirectional difference function plus 1 − α times the circular one, over a frame of two halves.
 * The first errs toward the octave above and the second toward the octave below, so their errors partly cancel.
 */
export class CombinedDifference {
  private readonly correlators: Correlator[] = [];

  constructor(longestHalf: Samples) {
    for (let size = SMALLEST_TRANSFORM; size < 4 * longestHalf; size *= 2) this.correlators.push(new Correlator(size));
  }

  /** Fills `curve`, up to its length, from the `2 * half` samples before `end`. Lags must not exceed `half`. */
  measure(signal: Float32Array, end: number, half: Samples, alpha: number, curve: DifferenceCurve): void {
    let choice = 0;
    while (this.correlators[choice].size < 2 * half) choice++;
    const { size, correlations } = this.correlators[choice];
    const start = end - 2 * half;
    const middle = end - half;
    this.correlators[choice].correlate(signal, start, half, middle, half);

    let energy = 0;
    for (let i = start; i < end; i++) energy += signal[i] * signal[i];
    // The energy of the two shifted halves: the first moving later, and the second moving earlier.
    let shifted = energy;
    curve.values[0] = 0;
    for (let lag = 1; lag < curve.length; lag++) {
      shifted += signal[middle + lag - 1] ** 2 - signal[start + lag - 1] ** 2;
      shifted += signal[middle - lag] ** 2 - signal[end - lag] ** 2;
      const withinHalves = correlations[2 * lag];
      const acrossMiddle = correlations[2 * ((size + lag - half) % size) + 1];
      const aroundEnds = correlations[2 * (half - lag) + 1];
      const bidirectional = (energy + shifted) / 2 - withinHalves - 2 * acrossMiddle;
      const circular = 2 * (energy - withinHalves - acrossMiddle - aroundEnds);
      curve.values[lag] = Math.max(0, alpha * bidirectional + (1 - alpha) * circular);
    }
  }
}

import type { Samples } from '../../../music/units';

/** A difference function over lags, and the dip in it that gives the period. */
export class DifferenceCurve {
  readonly values: Float32Array;
  /** How many of the values are in use. */
  length = 0;
  /** The lag at the bottom of the chosen dip, between samples; 0 when there is none. */
  period: Samples = 0;
  /** The value there: 0 for a signal that repeats exactly, about 1 for noise. */
  depth = 1;

  constructor(longestLag: Samples) {
    this.values = new Float32Array(longestLag + 2);
  }

  /** Divides each value by the mean of those up to it (de Cheveigné and Kawahara 2002, step 3). */
  normalise(): void {
    const { values, length } = this;
    let total = 0;
    values[0] = 1;
    for (let lag = 1; lag < length; lag++) {
      total += values[lag];
      values[lag] = total > 0 ? (values[lag] * lag) / total : 1;
    }
  }

  /** Chooses the first dip that reaches below `threshold`, or else the deepest (steps 4 and 5). */
  chooseDip(shortestLag: Samples, threshold: number): void {
    const { values, length } = this;
    this.period = 0;
    this.depth = 1;
    for (let lag = Math.max(2, shortestLag); lag < length - 1; lag++) {
      const here = values[lag];
      const before = values[lag - 1];
      const after = values[lag + 1];
      // A dip may have ripples on its way down; it ends where the curve comes back over the threshold.
      if (this.depth < threshold && here > threshold) return;
      if (here >= before || here > after) continue;
      const shift = (before - after) / (2 * (before + after - 2 * here));
      const depth = Math.max(0, here - ((before - after) * shift) / 4);
      if (depth >= this.depth) continue;
      this.period = lag + shift;
      this.depth = depth;
    }
  }
}

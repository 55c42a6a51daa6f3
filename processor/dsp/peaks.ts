// The peaks of a signal, and peak picking for onset detection functions.
import { largest } from '../../util/statistics';

export function peakOf(samples: Float32Array, start: number, end: number): number {
  let peak = 0;
  for (let i = Math.max(0, start), last = Math.min(end, samples.length); i < last; i++)
    peak = Math.max(peak, Math.abs(samples[i]));
  return peak;
}

/** The peak of each window. */
export function peaksOf(samples: Float32Array, window: number): Float32Array {
  return new Float32Array(Math.ceil(samples.length / window)).map((_, i) =>
    peakOf(samples, i * window, (i + 1) * window),
  );
}

/** The indices of values that pass their threshold and are the first of the highest within `reach` either side. */
export function pickPeaks(values: ArrayLike<number>, reach: number, thresholdAt: (index: number) => number): number[] {
  const peaks: number[] = [];
  for (let index = 0; index < values.length; index++) {
    let isPeak = values[index] > 0;
    for (let i = 1; isPeak && i <= reach; i++)
      isPeak = !(values[index - i] >= values[index] || values[index + i] > values[index]);
    if (isPeak && values[index] > thresholdAt(index)) peaks.push(index);
  }
  return peaks;
}

export function largestNear(values: Float32Array, index: number, reach: number): number {
  return largest(values.subarray(Math.max(0, index - reach), index + reach + 1), 0);
}

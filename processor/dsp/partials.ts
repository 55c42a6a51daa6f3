import type { Hertz } from '../../music/units';
import { largest } from '../../util/statistics';

export interface SpectralPeak {
  readonly bin: number;
  readonly frequency: Hertz;
  readonly amplitude: number;
}

/** The peaks of a spectrum that reach a share of its highest, placed between the bins by a parabola in decibels. */
export function partialsOf(amplitudes: Float32Array, binWidth: Hertz, weakest: number): SpectralPeak[] {
  const floor = weakest * largest(amplitudes);
  const peaks: SpectralPeak[] = [];
  for (let bin = 1; bin < amplitudes.length - 1; bin++) {
    const amplitude = amplitudes[bin];
    if (amplitude <= floor || amplitude <= amplitudes[bin - 1] || amplitude < amplitudes[bin + 1]) continue;
    const [before, after] = [bin - 1, bin + 1].map((neighbour) => Math.log(amplitudes[neighbour] / amplitude + 1e-9));
    peaks.push({ bin, amplitude, frequency: binWidth * (bin + (before - after) / (2 * (before + after))) });
  }
  return peaks;
}

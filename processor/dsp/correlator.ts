import FFT from 'fft.js';
import type { Samples } from '../../music/units';

/** All the correlations of two real blocks, from one complex transform each way. */
export class Correlator {
  /** Complex: the sum of the blocks' autocorrelations is the real part, and their cross-correlation the imaginary. */
  readonly correlations: Float64Array;
  private readonly spectrum: Float64Array;
  private readonly fft: FFT;

  constructor(readonly size: number) {
    this.fft = new FFT(size);
    this.correlations = new Float64Array(2 * size);
    this.spectrum = new Float64Array(2 * size);
  }

  /** Both blocks are segments of `signal`. The cross-correlation at index n sums first[i]·second[i + n], circularly. */
  correlate(signal: Float32Array, first: number, firstLength: Samples, second: number, secondLength: Samples): void {
    const { size, spectrum, correlations } = this;
    correlations.fill(0);
    for (let i = 0; i < firstLength; i++) correlations[2 * i] = signal[first + i];
    for (let i = 0; i < secondLength; i++) correlations[2 * i + 1] = signal[second + i];
    this.fft.transform(spectrum, correlations);
    for (let bin = 0; bin <= size / 2; bin++) {
      const up = 2 * bin;
      const down = 2 * ((size - bin) % size);
      const firstReal = (spectrum[up] + spectrum[down]) / 2;
      const firstImaginary = (spectrum[up + 1] - spectrum[down + 1]) / 2;
      const secondReal = (spectrum[up + 1] + spectrum[down + 1]) / 2;
      const secondImaginary = (spectrum[down] - spectrum[up]) / 2;
      const power = firstReal ** 2 + firstImaginary ** 2 + secondReal ** 2 + secondImaginary ** 2;
      const crossReal = firstReal * secondReal + firstImaginary * secondImaginary;
      const crossImaginary = firstReal * secondImaginary - firstImaginary * secondReal;
      spectrum[up] = power - crossImaginary;
      spectrum[down] = power + crossImaginary;
      spectrum[up + 1] = spectrum[down + 1] = crossReal;
    }
    this.fft.inverseTransform(correlations, spectrum);
  }
}

import FFT from 'fft.js';
import type { Samples } from '../../music/units';

/** The share of a raised-cosine window that is constant. */
const HANN = 0.5;
export const HAMMING = 0.54;

/** The power spectrum of a windowed frame, scaled so that a sine of amplitude 1 reads 1. */
export class Spectrum {
  readonly power: Float32Array;
  /** The real and imaginary part of each bin, in turn. */
  readonly transform: Float64Array;
  private readonly fft: FFT;
  private readonly window: Float64Array;
  private readonly frame: Float64Array;

  /** `size` is that of the transform, a power of two no shorter than the window. */
  constructor(
    length: Samples,
    readonly size: number,
    pedestal: number = HANN,
  ) {
    this.fft = new FFT(size);
    this.window = new Float64Array(length).map((_, i) => {
      return (2 * (pedestal - (1 - pedestal) * Math.cos((2 * Math.PI * (i + 0.5)) / length))) / (pedestal * length);
    });
    this.frame = new Float64Array(size);
    this.transform = new Float64Array(2 * size);
    this.power = new Float32Array(size / 2);
  }

  /** Beyond its ends, the signal is silent. */
  measure(signal: Float32Array, centre: number): Float32Array {
    const { window, frame, transform, power } = this;
    const start = Math.round(centre - window.length / 2);
    const end = Math.min(window.length, signal.length - start);
    frame.fill(0);
    for (let i = Math.max(0, -start); i < end; i++) frame[i] = window[i] * signal[start + i];
    this.fft.realTransform(transform, frame);
    for (let bin = 0; bin < power.length; bin++) power[bin] = transform[2 * bin] ** 2 + transform[2 * bin + 1] ** 2;
    return power;
  }
}

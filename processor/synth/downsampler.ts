import type { Hertz, Samples } from '../../music/units';
import { Biquad } from '../dsp/biquad';
import type { Step } from './step';

/** An eighth-order Chebyshev filter with 0.1 dB of ripple, which delays the sound by 60 µs. Corners are against its bandwidth. */
const SECTIONS = [
  { corner: 0.3816, q: 0.5932 },
  { corner: 0.6451, q: 1.183 },
  { corner: 0.8938, q: 2.4528 },
  { corner: 1.0342, q: 8.0819 },
];
const BANDWIDTH = { most: 17_000 as Hertz, shareOfRate: 0.36 };

/** Brings the voices' sound down to the host's rate. */
export class Downsampler {
  private readonly sections: readonly Biquad[];

  constructor(private readonly step: Step) {
    const bandwidth = Math.min(BANDWIDTH.most, BANDWIDTH.shareOfRate * step.rate);
    const scale = Math.PI / step.voiceRate;
    // The bilinear transform must warp all sections alike.
    this.sections = SECTIONS.map(({ corner, q }) =>
      Biquad.lowPass(step.voiceRate, Math.atan(corner * Math.tan(scale * bandwidth)) / scale, q),
    );
  }

  /** Filters `bus` in place. */
  process(bus: Float32Array, output: Float32Array, frames: Samples): void {
    const { sections } = this;
    const { oversampling } = this.step;
    for (let i = 0; i < sections.length; i++) sections[i].process(bus, bus, frames * oversampling);
    for (let i = 0; i < frames; i++) output[i] = bus[(i + 1) * oversampling - 1];
  }
}

import type { Hertz, Samples } from '../../music/units';
import { Biquad } from '../dsp/biquad';
import type { Step } from './step';

/** The sections of an eighth-order Butterworth filter, which delays the sound by a twentieth of a millisecond. */
const SECTION_QS = [0.5098, 0.6013, 0.9, 2.5629];
const BANDWIDTH = { most: 17_000 as Hertz, shareOfRate: 0.36 };

/** Brings the voices' sound down to the host's rate. */
export class Downsampler {
  private readonly sections: readonly Biquad[];

  constructor(private readonly step: Step) {
    const bandwidth = Math.min(BANDWIDTH.most, BANDWIDTH.shareOfRate * step.rate);
    this.sections = SECTION_QS.map((q) => Biquad.lowPass(step.voiceRate, bandwidth, q));
  }

  /** Filters `bus` in place. */
  process(bus: Float32Array, output: Float32Array, frames: Samples): void {
    const { sections } = this;
    const { oversampling } = this.step;
    for (let i = 0; i < sections.length; i++) sections[i].process(bus, bus, frames * oversampling);
    for (let i = 0; i < frames; i++) output[i] = bus[(i + 1) * oversampling - 1];
  }
}

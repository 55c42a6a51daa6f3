// The band whose signs make a fingerprint. It is part of the stored format, and cannot change.
import { SIGN_RATE } from '../../music/fingerprint';
import type { Hertz, Samples } from '../../music/units';
import { ANALYSIS_RATE } from '../dsp/analysis-rate';
import { Biquad } from '../dsp/biquad';

/** The fundamental is alike in every pluck, so the band lies above it. Higher still, a DAW's skipped samples drown a dark bass. */
const [LOWEST, HIGHEST]: Hertz[] = [200, 800];

/** From one sign to the next. The band is wider than their rate allows, so that each tells something new. */
export const SIGN_STEP: Samples = ANALYSIS_RATE / SIGN_RATE;

/** The amplitude that rounding to 16 bits, with dither, leaves in the band. */
export const NOISE_FLOOR = 4e-6;

export class BandFilter {
  private readonly sections = [
    Biquad.highPass(ANALYSIS_RATE, LOWEST),
    Biquad.lowPass(ANALYSIS_RATE, HIGHEST),
    Biquad.lowPass(ANALYSIS_RATE, HIGHEST),
  ];

  /** In place. */
  process(samples: Float32Array): void {
    for (let i = 0; i < this.sections.length; i++) this.sections[i].process(samples);
  }
}

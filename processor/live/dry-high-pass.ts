import { PARAMETERS } from '../../music/parameters';
import type { Hertz } from '../../music/units';
import { Smoothed } from '../dsp/smoothed';

const CHANNELS = 2;
const SECTIONS = 2;
const DAMPING = Math.SQRT2;
/** The corner and the mix move this often. */
const CONTROL_STEP = 8;
const DENORMAL_GUARD = 1e-20;

/** A Linkwitz-Riley high-pass of 24 dB an octave, from state-variable sections. Switched off, it changes no sample. */
export class DryHighPass {
  /** In octaves above 1 Hz. */
  private readonly corner: Smoothed;
  private readonly mix: Smoothed;
  /** The two integrators of each section of each channel. */
  private readonly bands = new Float64Array(CHANNELS * SECTIONS);
  private readonly lows = new Float64Array(CHANNELS * SECTIONS);
  private isFresh = true;
  private gain = 0.5;
  private lastMix = 0.5;

  constructor(private readonly rate: Hertz) {
    this.corner = new Smoothed(rate);
    this.mix = new Smoothed(rate);
  }

  set(corner: Hertz): void {
    this.corner.target = Math.log2(corner);
    this.mix.target = corner > PARAMETERS.dryHighPass.min ? 1 : 0;
    if (!this.isFresh) return;
    this.corner.settle();
    this.mix.settle();
  }

  process(channels: readonly Float32Array[], start: number, end: number): void {
    const { corner, mix } = this;
    this.isFresh = false;
    if (mix.value === 0 && mix.target === 0) return;
    for (let from = start; from < end; from += CONTROL_STEP) {
      const until = Math.min(end, from + CONTROL_STEP);
      this.lastMix = mix.value;
      corner.advance(until - from);
      mix.advance(until - from);
      this.gain = Math.tan((Math.PI * 2 ** corner.value) / this.rate);
      for (let i = 0; i < Math.min(CHANNELS, channels.length); i++) this.filter(channels[i], i, from, until);
    }
    // One sample that is not a number would stay in the filter for ever.
    if (mix.value > 0 && Number.isFinite(this.lows[SECTIONS - 1] + this.lows[2 * SECTIONS - 1])) return;
    this.bands.fill(0);
    this.lows.fill(0);
  }

  private filter(samples: Float32Array, channel: number, from: number, until: number): void {
    const { bands, lows, gain } = this;
    const feedback = 1 / (1 + gain * (gain + DAMPING));
    const slope = (this.mix.value - this.lastMix) / (until - from);
    for (let i = from, mix = this.lastMix; i < until; i++) {
      let high = samples[i] + DENORMAL_GUARD;
      for (let at = channel * SECTIONS; at < (channel + 1) * SECTIONS; at++) {
        const band = feedback * (bands[at] + gain * (high - lows[at]));
        const low = lows[at] + gain * band;
        bands[at] = 2 * band - bands[at];
        lows[at] = 2 * low - lows[at];
        high -= DAMPING * band + low;
      }
      samples[i] += (mix += slope) * (high - samples[i]);
    }
  }
}

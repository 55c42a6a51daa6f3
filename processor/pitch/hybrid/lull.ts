import type { Samples } from '../../../music/units';
import { HOP, HOP_SECONDS, hopsIn } from '../../dsp/analysis-rate';
import type { Verdict } from './verdict';

/** In a lull the judge hears one hop in so many, and while a note is young or unsteady one in fewer. */
export const LONGEST_STRIDE = 8;
const WARY_STRIDE = 3;
/** The judge may rest when it is this sure of a note, or of silence. A note is young while it may so well have just begun. */
const SURE = 0.97;
const YOUNG = 0.05;
/** After anything new, it hears every hop for this long, or until it is sure that a note has begun. */
const ALERT = hopsIn(0.036);
/** News is a hop this much more surprising than the most surprising of the last few periods. */
const NEWS = 1.7;
const FORGETTING = Math.exp(-HOP_SECONDS / 0.06);
/** A surprise 33 dB under the note is none. */
const NEGLIGIBLE = 5e-4;
/** One 12 dB under it is a string being damped, or a slide, however gradually it came. */
const UNSTEADY = 0.06;
/** How much the slope of the signal counts beside its size, since a pluck is bright. */
const EMPHASIS = 9;

/** Says when a hop is not worth judging: the judge is sure of a note or of silence, and the signal only repeats itself. */
export class Lull {
  /** The period of the sounding note; 0 in silence. */
  period: Samples = 0;
  private isSteady = false;
  private wasBegun = false;
  private hopsAlert = 0;
  private hopsSkipped = 0;
  /** The largest recent surprise, and the largest recent energy. */
  private readonly peaks = new Float64Array(2);

  /** The hop is the end of `signal`, and the verdict the last that was given. */
  isSkippable(signal: Float32Array, verdict: Verdict): boolean {
    const begun = verdict.begun[verdict.favourite];
    const isSure = verdict.silence > SURE || begun + verdict.held[verdict.favourite] > SURE;
    const isBegun = begun > SURE;
    this.hopsAlert = isBegun && !this.wasBegun ? 0 : Math.max(0, this.hopsAlert - 1);
    this.wasBegun = isBegun;
    this.listen(signal);
    const stride = !isSure || this.hopsAlert > 0 ? 1 : this.isSteady && begun < YOUNG ? LONGEST_STRIDE : WARY_STRIDE;
    this.hopsSkipped = this.hopsSkipped + 1 < stride ? this.hopsSkipped + 1 : 0;
    return this.hopsSkipped > 0;
  }

  private listen(signal: Float32Array): void {
    const { peaks } = this;
    const whole = Math.floor(this.period);
    const earlier = this.period - whole;
    const later = whole > 0 ? 1 - earlier : 0;
    let surprise = 0;
    let energy = 0;
    let last = 0;
    for (let first = signal.length - HOP, i = first - 1; i < signal.length; i++) {
      const residue = signal[i] - later * signal[i - whole] - earlier * signal[i - whole - 1];
      if (i >= first) surprise += residue * residue + EMPHASIS * (residue - last) * (residue - last);
      energy += signal[i] * signal[i];
      last = residue;
    }
    if (surprise > NEWS * peaks[0] + NEGLIGIBLE * peaks[1] + 1e-12) this.hopsAlert = ALERT;
    this.isSteady = whole === 0 || surprise < UNSTEADY * peaks[1];
    peaks[0] = Math.max(surprise, FORGETTING * peaks[0], 1e-30);
    peaks[1] = Math.max(energy, FORGETTING * peaks[1], 1e-30);
  }
}

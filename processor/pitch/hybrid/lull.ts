import type { Samples } from '../../../music/units';
import { HOP, HOP_SECONDS, hopsIn } from '../../dsp/analysis-rate';

/** In a lull, the judge hears one hop in so many. */
const STRIDE = 8;
/** After anything new, it hears every hop for this long. */
const ALERT = hopsIn(0.03);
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
  period: Samples = 0.5;
  private hopsCalm = 0;
  /** The largest recent surprise, and the largest recent energy. */
  private readonly peaks = new Float64Array(2);

  /** The hop is the end of `signal`. */
  isSkippable(signal: Float32Array, isSure: boolean): boolean {
    const { peaks } = this;
    const whole = Math.floor(this.period);
    const earlier = this.period - whole;
    const later = whole > 0 ? 1 - earlier : 0;
    let surprise = 0;
    let energy = 0;
    let last = 0;
    for (let first = signal.length - HOP, i = first - 1; i < signal.length; i++) {
      const residue = signal[i] - later * signal[i - whole] - earlier * signal[i - whole - 1];
      if (i >= first) surprise += residue * residue + EMPHASIS * (residue - last) ** 2;
      energy += signal[i] * signal[i];
      last = residue;
    }
    const isNews = surprise > NEWS * peaks[0] + NEGLIGIBLE * peaks[1] + 1e-12;
    const isSteady = whole === 0 || surprise < UNSTEADY * peaks[1];
    peaks[0] = Math.max(surprise, FORGETTING * peaks[0], 1e-30);
    peaks[1] = Math.max(energy, FORGETTING * peaks[1], 1e-30);
    this.hopsCalm = isNews ? 0 : this.hopsCalm === ALERT + STRIDE ? ALERT + 1 : this.hopsCalm + 1;
    return isSure && isSteady && this.hopsCalm > ALERT && this.hopsCalm < ALERT + STRIDE;
  }
}

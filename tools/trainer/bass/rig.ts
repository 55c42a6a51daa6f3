// What a bass goes through on its way to the plugin: tone controls, pedals, an amplifier and a cabinet.
import { ANALYSIS_RATE } from '../../../processor/dsp/analysis-rate';
import { Biquad } from '../../../processor/dsp/biquad';
import type { Random } from '../../../util/random';
import { chorus, compress, echo, equalise, limit, overdrive, setPeak } from '../effects';
import { playThroughCabinet, type Responses } from '../responses';
import type { PartShares } from './shares';

export class Rig {
  /** The gain into a limiter, and into an amplifier or a fuzz; 1 where there is none. */
  private readonly limiting: number;
  private readonly drive: number;

  constructor(
    private readonly shares: PartShares,
    private readonly responses: Responses,
    private readonly isDark: boolean,
    private readonly random: Random,
  ) {
    this.limiting = random.chance(shares.limited) ? random.logBetween(2, 12) : 1;
    if (random.chance(shares.fuzz)) this.drive = random.logBetween(10, 70);
    else this.drive = random.chance(shares.driven) ? random.logBetween(1.2, 8) : 1;
  }

  /** About how much it raises faint sounds against loud ones. */
  get boost(): number {
    return Math.max(this.drive, this.limiting) * Math.sqrt(Math.min(this.drive, this.limiting));
  }

  process(sound: Float32Array): void {
    const { random } = this;
    if (random.chance(0.65)) this.shapeTone(sound);
    if (this.limiting > 1) limit(sound, this.limiting, random);
    else if (random.chance(0.15)) compress(sound, random);
    if (this.drive > 1) this.amplify(sound);
    if (random.chance(this.shares.cabinet)) playThroughCabinet(sound, this.responses, random);
    if (this.isDark) this.darken(sound);
    if (random.chance(this.shares.chorus)) chorus(sound, random);
  }

  /** Old flatwounds through a small speaker leave the second and third partials, and little else. */
  private darken(sound: Float32Array): void {
    const { random } = this;
    for (let poles = random.pick([2, 2, 4]); poles > 0; poles -= 2)
      Biquad.lowPass(ANALYSIS_RATE, random.logBetween(130, 550), random.between(0.5, 1.2)).process(sound);
    if (random.chance(0.6))
      Biquad.highPass(ANALYSIS_RATE, random.logBetween(55, 130), random.between(0.6, 1.3)).process(sound);
  }

  private shapeTone(sound: Float32Array): void {
    const { random } = this;
    if (random.chance(0.3)) echo(sound, random.logBetween(0.0003, 0.003), random.between(-0.9, 0.9));
    if (random.chance(0.8)) equalise(sound, 50, 3000, random);
    if (random.chance(0.35))
      Biquad.lowPass(ANALYSIS_RATE, random.logBetween(300, 4000), random.between(0.5, 1.5)).process(sound);
    // Dead strings, or the tone rolled right off, leave little but the fundamental.
    if (random.chance(0.1)) Biquad.lowPass(ANALYSIS_RATE, random.logBetween(70, 250), 0.6).process(sound);
    if (random.chance(0.35))
      Biquad.highPass(ANALYSIS_RATE, random.logBetween(20, 140), random.between(0.5, 1.1)).process(sound);
    if (random.chance(0.3))
      Biquad.allPass(ANALYSIS_RATE, random.logBetween(40, 1200), random.between(0.3, 1)).process(sound);
  }

  /** A tone stack, a valve stage and a cabinet, perhaps mixed with the direct signal. */
  private amplify(sound: Float32Array): void {
    const { random } = this;
    setPeak(sound, 0);
    const direct = sound.slice();
    if (random.chance(0.6))
      Biquad.peak(ANALYSIS_RATE, random.logBetween(50, 120), 0.6, random.between(0, 12)).process(sound);
    overdrive(sound, this.drive, random.bell(0.4));
    if (random.chance(0.55)) return;
    Biquad.highPass(ANALYSIS_RATE, random.logBetween(30, 90), random.between(0.6, 1.6)).process(sound);
    Biquad.lowPass(ANALYSIS_RATE, random.logBetween(1200, 4500), random.between(0.6, 1.8)).process(sound);
    equalise(sound, 60, 3000, random);
    echo(sound, random.logBetween(0.0005, 0.008), random.bell(0.2));
    const blend = random.chance(0.4) ? random.bell(0.7) : 0;
    for (let i = 0; i < sound.length; i++) sound[i] += blend * direct[i];
  }
}

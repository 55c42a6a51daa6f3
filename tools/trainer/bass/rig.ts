// What a bass goes through on its way to the plugin: tone controls, pedals, an amplifier and a room.
import { ANALYSIS_RATE } from '../../../processor/dsp/analysis-rate';
import { Biquad } from '../../../processor/dsp/biquad';
import type { Random } from '../../../util/random';
import { chorus, compress, echo, equalise, limit, overdrive, reverberate, setPeak } from '../effects';

export class Rig {
  /** The gain into a limiter, and into an amplifier or a fuzz; 1 where there is none. */
  private readonly limiting: number;
  private readonly drive: number;

  constructor(private readonly random: Random) {
    const choice = random.next();
    this.limiting = random.chance(0.25) ? random.logBetween(2, 8) : 1;
    this.drive = choice < 0.04 ? random.logBetween(10, 60) : choice < 0.36 ? random.logBetween(1.2, 8) : 1;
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
    if (random.chance(0.12)) chorus(sound, random);
    if (random.chance(0.06)) reverberate(sound, random.between(0.1, 0.5), random.logBetween(0.03, 0.25), random);
  }

  private shapeTone(sound: Float32Array): void {
    const { random } = this;
    if (random.chance(0.3)) echo(sound, random.logBetween(0.0003, 0.003), random.between(-0.9, 0.9));
    if (random.chance(0.8)) equalise(sound, 50, 3000, random);
    if (random.chance(0.35))
      Biquad.lowPass(ANALYSIS_RATE, random.logBetween(300, 4000), random.between(0.5, 1.5)).process(sound);
    // Dead strings, or the tone rolled right off, leave little but the fundamental.
    if (random.chance(0.14)) Biquad.lowPass(ANALYSIS_RATE, random.logBetween(70, 250), 0.6).process(sound);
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
    if (random.chance(0.4)) return;
    Biquad.highPass(ANALYSIS_RATE, random.logBetween(30, 90), random.between(0.6, 1.6)).process(sound);
    Biquad.lowPass(ANALYSIS_RATE, random.logBetween(1200, 4500), random.between(0.6, 1.8)).process(sound);
    equalise(sound, 60, 3000, random);
    echo(sound, random.logBetween(0.0005, 0.008), random.bell(0.2));
    const blend = random.chance(0.4) ? random.bell(0.7) : 0;
    for (let i = 0; i < sound.length; i++) sound[i] += blend * direct[i];
  }
}

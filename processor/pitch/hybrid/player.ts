import type { Pitch, Samples, Semitones } from '../../../music/units';
import { clamp } from '../../../util/math';
import { samplesIn } from '../../dsp/analysis-rate';

/** What is known of a player and their bass. */
export interface Habits {
  /** How far above the reference the bass is tuned. */
  readonly tuning: Semitones;
  /** How much sharper than its note the first period is, on average, and how much that varies. */
  readonly sharpness: Semitones;
  readonly spread: Semitones;
  /** From 0 before the first note toward 1. */
  readonly trust: number;
}

/** The estimates follow about this many recent notes. */
const MEMORY = 10;
const TURN = 2 * Math.PI;
/** Against a sharp reading, which may be only a hard pluck, the reference pitch counts as this many notes in tune. */
const PRIOR = 0.3;
/**
 * Beyond these the bass is tuned to the next note. They lie to the sharp side, since young notes are sharp, and
 * barely overlap, since a wrong choice that is kept spoils every note.
 */
const FLATTEST: Semitones = -0.42;
const SHARPEST_TUNING: Semitones = 0.62;
/** The strings' stretch is taken off before that is asked, but only in part, since its readings are noisy. */
const STRETCH_SHARE = 0.6;
const [LEAST_STRETCH, MOST_STRETCH] = [-0.1, 0.35];
/** A player is new for this many notes. */
const INTRODUCTION = 5;
/** The part of the attack that is looked for one period later, and how far from there. */
const PULSE = samplesIn(0.007);
const SHARPEST: Semitones = 1.5;
const STEP: Semitones = 0.1;

/**
 * Learns a player's habits from confirmed notes. A hard pluck can make the first period more than a semitone sharp,
 * and a soft one flat, so no fixed boundary between semitones serves every player.
 */
export class Player implements Habits {
  tuning: Semitones = 0;
  sharpness: Semitones = 0;
  spread: Semitones = 0;
  private notes = 0;
  /** The sum of recent notes as directions on a circle of one semitone. A wild one cannot lead it astray for long. */
  private readonly heading = new Float64Array(2);
  /** The sum of their stretches, and of their weights. */
  private readonly stretches = new Float64Array(2);

  get trust(): number {
    return this.notes / (this.notes + 1.5);
  }

  get isNew(): boolean {
    return this.notes < INTRODUCTION;
  }

  /** `stretch` is how much of `measured` is owed to the stiffness of the string. */
  learnTuning(measured: Pitch, named: Pitch, stretch: Semitones = 0): void {
    const { heading, stretches } = this;
    heading[0] += Math.cos(TURN * measured) - heading[0] / (2 * MEMORY);
    heading[1] += Math.sin(TURN * measured) - heading[1] / (2 * MEMORY);
    stretches[0] += clamp(stretch, LEAST_STRETCH, MOST_STRETCH) - stretches[0] / (2 * MEMORY);
    stretches[1] += 1 - stretches[1] / (2 * MEMORY);
    this.notes = Math.min(MEMORY, this.notes + 1);
    // The heading gives the tuning but for whole semitones, which the notes as they were named settle.
    const fraction = Math.atan2(heading[1], heading[0]) / TURN;
    const nearest = fraction + Math.round((this.notes > 1 ? this.tuning : measured - named) - fraction);
    const unstretched = nearest - (STRETCH_SHARE * stretches[0]) / stretches[1];
    const tuning = nearest + Number(unstretched < FLATTEST) - Number(unstretched > SHARPEST_TUNING);
    this.tuning = Math.min(tuning, (tuning * this.notes) / (this.notes + PRIOR));
  }

  /** Compares the first period of the same note, which begins at `attack`, with the `period` that it settled on. */
  learnAttack(signal: Float32Array, attack: number, period: Samples): void {
    if (attack < 0 || attack + PULSE + 1.1 * period + 2 > signal.length) return;
    let likest = 0;
    let sharpness: Semitones = 0;
    for (let shift = -SHARPEST; shift <= SHARPEST; shift += STEP) {
      const lag = period * 2 ** (-shift / 12);
      const whole = Math.floor(lag);
      let product = 0;
      let energy = 1e-12;
      for (let i = attack; i < attack + PULSE; i++) {
        const later = signal[i + whole] + (lag - whole) * (signal[i + whole + 1] - signal[i + whole]);
        product += signal[i] * later;
        energy += later * later;
      }
      if (product / Math.sqrt(energy) <= likest) continue;
      likest = product / Math.sqrt(energy);
      sharpness = shift;
    }
    const error = sharpness - this.sharpness;
    this.sharpness += error / (this.notes + 1);
    this.spread += (Math.abs(error) - this.spread) / (this.notes + 1);
  }

  forget(): void {
    this.tuning = this.sharpness = this.spread = this.notes = 0;
    this.heading.fill(0);
    this.stretches.fill(0);
  }
}

import type { Samples, Semitones } from '../../../music/units';
import { samplesIn } from '../../dsp/analysis-rate';
import type { Rules } from './rules';

/** The part of the attack that is correlated with the signal about one period later. */
const WINDOW = samplesIn(0.007);
const SEARCH_STEP: Semitones = 0.1;

/**
 * Running statistics of how much sharper a note's first period is than the note. A hard pluck can be more than a
 * semitone sharp and a soft one flat, so no fixed boundary between semitones suits every player.
 */
export class AttackSharpness {
  mean: Semitones = 0;
  /** The mean absolute deviation. */
  deviation: Semitones = 0;
  /** How little the first period is like the second, even at the best lag: 1 − their mean correlation. */
  mismatch = 0;

  constructor(private readonly rules: Rules) {}

  /** Adds the `noteCount`th note, which begins at index `attack` of `signal` and has settled on `period`. */
  update(signal: Float32Array, attack: number, period: Samples, noteCount: number): void {
    if (attack < 0 || attack + WINDOW + 1.1 * period + 2 > signal.length) return;
    const { range } = this.rules.attackSharpness;
    let bestCorrelation = 0;
    let sharpness: Semitones = 0;
    for (let shift = -range; shift <= range; shift += SEARCH_STEP) {
      const lag = period * 2 ** (-shift / 12);
      const whole = Math.floor(lag);
      let product = 0;
      let energy = 1e-12;
      for (let i = attack; i < attack + WINDOW; i++) {
        const later = signal[i + whole] + (lag - whole) * (signal[i + whole + 1] - signal[i + whole]);
        product += signal[i] * later;
        energy += later * later;
      }
      const correlation = product / Math.sqrt(energy);
      if (correlation <= bestCorrelation) continue;
      bestCorrelation = correlation;
      sharpness = shift;
    }
    let attackEnergy = 1e-12;
    for (let i = attack; i < attack + WINDOW; i++) attackEnergy += signal[i] * signal[i];
    this.mismatch += (1 - bestCorrelation / Math.sqrt(attackEnergy) - this.mismatch) / (noteCount + 1);
    const error = sharpness - this.mean;
    this.mean += error / (noteCount + 1);
    this.deviation += (Math.abs(error) - this.deviation) / (noteCount + 1);
  }

  reset(): void {
    this.mean = this.deviation = this.mismatch = 0;
  }
}

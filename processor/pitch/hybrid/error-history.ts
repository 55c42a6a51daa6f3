import type { Pitch, Probability, Semitones } from '../../../music/units';
import type { Rules } from './rules';

/** Counts recent semitone errors, so that the decoder waits longer for a player whose attacks are off pitch. */
export class ErrorHistory {
  /** Leaky counts of the notes that were sent a semitone sharp, and flat. */
  private sharpErrors = 0;
  private flatErrors = 0;

  constructor(private readonly rules: Rules) {}

  /** Call for each note. `correction` is its interval from the wrong note that it replaces, or 0 if it replaces none. */
  record(correction: Semitones): void {
    const { memory, mostErrors } = this.rules.neighbourCaution;
    const leak = 1 - 1 / memory;
    this.sharpErrors = Math.min(mostErrors, leak * this.sharpErrors + Number(correction === -1));
    this.flatErrors = Math.min(mostErrors, leak * this.flatErrors + Number(correction === 1));
  }

  /** The added risk of sending `pitch`, from P(onset) of the neighbours that the network has lately underrated. */
  neighbourRisk(onset: Float32Array, pitch: Pitch): Probability {
    const { weight } = this.rules.neighbourCaution;
    return weight * (this.sharpErrors * onset[pitch - 1] + this.flatErrors * onset[pitch + 1]);
  }
}

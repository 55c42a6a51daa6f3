import type { Pitch, Probability, Semitones } from '../../../music/units';
import type { Rules } from './rules';

/** Counts recent wrong notes, so that the decoder waits longer for a player whose attacks mislead it. */
export class ErrorHistory {
  /** The risk that the decoder allows is divided by this. */
  caution = 1;
  /** Leaky counts: of all errors, and of notes that were sent a semitone sharp or flat. */
  private errors = 0;
  private sharpErrors = 0;
  private flatErrors = 0;

  constructor(private readonly rules: Rules) {}

  /** Call for each note. `correction` is its interval from the wrong note that it replaces, or 0 if it replaces none. */
  record(correction: Semitones): void {
    const { memory, factor, tolerated, mostErrors, semitoneWeight } = this.rules.errorCaution;
    const mostNeighbourErrors = this.rules.neighbourCaution.mostErrors;
    const leak = 1 - 1 / memory;
    const weight = Math.abs(correction) === 1 ? semitoneWeight : Number(correction !== 0);
    this.errors = Math.min(mostErrors, leak * this.errors + weight);
    this.sharpErrors = Math.min(mostNeighbourErrors, leak * this.sharpErrors + Number(correction === -1));
    this.flatErrors = Math.min(mostNeighbourErrors, leak * this.flatErrors + Number(correction === 1));
    this.caution = factor ** Math.max(0, this.errors - tolerated);
  }

  /** The added risk of sending `pitch`, from P(onset) of the neighbours that the network has lately underrated. */
  neighbourRisk(onset: Float32Array, pitch: Pitch): Probability {
    const { weight } = this.rules.neighbourCaution;
    return weight * (this.sharpErrors * onset[pitch - 1] + this.flatErrors * onset[pitch + 1]);
  }
}

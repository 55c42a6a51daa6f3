import type { Pitch, Semitones } from '../../../music/units';

/** A mistake is remembered for about thirty notes, and a lone one is forgiven. */
const FORGIVING = 1 - 1 / 30;
const FORGIVEN = 0.5;
/** Each further one divides the doubt that is allowed by this much. */
const CAUTION = 4;
const MOST_BLAME = 2.5;
/** A guess that was a semitone off counts for less, since it mainly makes that neighbour count for more. */
const SEMITONE_BLAME = 0.3;
const LEANING = 4;
const MOST_LEAN = 3;

/** Remembers how first guesses have gone wrong: a player whose attacks mislead is waited for, and a clean one is not. */
export class TrackRecord {
  /** How many times surer than usual a guess must be. */
  caution = 1;
  private blame = 0;
  private tooSharp = 0;
  private tooFlat = 0;

  /** Counts a note that lies `correction` above the guess which it replaces, or 0 if it replaces none. */
  count(correction: Semitones): void {
    const blame = Math.abs(correction) === 1 ? SEMITONE_BLAME : Number(correction !== 0);
    this.blame = Math.min(MOST_BLAME, FORGIVING * this.blame + blame);
    this.tooSharp = Math.min(MOST_LEAN, FORGIVING * this.tooSharp + Number(correction === -1));
    this.tooFlat = Math.min(MOST_LEAN, FORGIVING * this.tooFlat + Number(correction === 1));
    this.caution = CAUTION ** Math.max(0, this.blame - FORGIVEN);
  }

  /** Doubt of `pitch` beyond the judge's own, from the chances of the neighbours that it has lately underrated. */
  suspicion(chances: Float32Array, pitch: Pitch): number {
    return LEANING * (this.tooSharp * chances[pitch - 1] + this.tooFlat * chances[pitch + 1]);
  }
}

import { NO_PITCH } from '../../../music/pitch';
import type { Pitch, Probability } from '../../../music/units';
import type { Address } from '../../kernel/loops';
import type { Probabilities } from './probabilities';

/** The weight of the latest note in the running means. */
const LEARNING_RATE = 0.12;
/** The means start at these values, which are typical of the basses in training. */
const USUAL = { wrongGuess: 0.25, wrongNote: 0.04 };
/** Raising P(onset) to this power is a soft threshold: the result is near 1 only if the note would have been sent. */
const SOFT_THRESHOLD_POWER = 8;
/** A note's onset is over once its P(onset) falls under this. */
const ONSET_OVER: Probability = 0.1;

/**
 * Two inputs that tell the network how often it has lately favoured a wrong pitch. A chorus or a rattling string misleads
 * it on note after note, so it learns to wait longer when these are high, and to answer sooner when they are low.
 */
export class ErrorHistory {
  /** The running mean, over the notes, of the highest P(onset) that a wrong pitch reached. */
  wrongGuess: Probability = USUAL.wrongGuess;
  /** The running share of notes at which a wrong pitch was probable enough to be sent. */
  wrongNote: Probability = USUAL.wrongNote;
  /** By MIDI note number: the largest P(onset) since the last note. */
  private readonly peaks = new Float32Array(128);
  /** The last note played. Until its onset is over, its P(onset) is no guess at the next note, and is not counted. */
  private confirmed: Pitch = NO_PITCH;

  /** Call for each hop. */
  follow({ onset, likeliest }: Probabilities): void {
    if (this.confirmed !== NO_PITCH && onset[this.confirmed] < ONSET_OVER) this.confirmed = NO_PITCH;
    if (likeliest !== this.confirmed) this.peaks[likeliest] = Math.max(this.peaks[likeliest], onset[likeliest]);
  }

  /** Takes `pitch` as the note that was played, and so any other guess since the last note as an error. */
  confirm(pitch: Pitch): void {
    const { peaks } = this;
    let worst = 0;
    for (let other = 0; other < peaks.length; other++) if (other !== pitch) worst = Math.max(worst, peaks[other]);
    peaks.fill(0);
    this.confirmed = pitch;
    this.wrongGuess += LEARNING_RATE * (worst - this.wrongGuess);
    this.wrongNote += LEARNING_RATE * (worst ** SOFT_THRESHOLD_POWER - this.wrongNote);
  }

  /** Writes two shared inputs, each of about ±1. */
  write(floats: Float32Array, inputs: Address): void {
    floats[inputs] = 5 * (this.wrongGuess - USUAL.wrongGuess);
    floats[inputs + 1] = 4 * (Math.sqrt(this.wrongNote) - Math.sqrt(USUAL.wrongNote));
  }
}

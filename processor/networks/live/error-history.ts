import { NO_PITCH } from '../../../music/pitch';
import type { Pitch, Probability } from '../../../music/units';
import type { Address } from '../../kernel/loops';
import type { Probabilities } from './probabilities';

/** The share of each note in the running means. */
const LEARNING_RATE = 0.12;
/** The means begin at about those of the basses in training. */
const USUAL = { wrongGuess: 0.25, wrongNote: 0.04 };
/** To this power, a probability is near 1 only if its note was sent, or nearly so. */
const NEARLY_SENT = 8;
/** A note's own onset is over once it is less probable than this. */
const ONSET_OVER: Probability = 0.1;

/**
 * How sure the network has lately been of pitches that were not played. A chorus or a rattling string misleads it note
 * after note, so it learns to wait where it has erred, and to be quick where it has not.
 */
export class ErrorHistory {
  /** Running means over the notes: of the largest P(onset) of another pitch, and of that being enough to send it. */
  wrongGuess: Probability = USUAL.wrongGuess;
  wrongNote: Probability = USUAL.wrongNote;
  /** By MIDI note number: the largest P(onset) since the last note. */
  private readonly peaks = new Float32Array(128);
  /** The last note, for as long as its onset lasts. */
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
    this.wrongNote += LEARNING_RATE * (worst ** NEARLY_SENT - this.wrongNote);
  }

  /** Writes two shared inputs, each of about ±1. */
  write(floats: Float32Array, inputs: Address): void {
    floats[inputs] = 5 * (this.wrongGuess - USUAL.wrongGuess);
    floats[inputs + 1] = 4 * (Math.sqrt(this.wrongNote) - Math.sqrt(USUAL.wrongNote));
  }
}

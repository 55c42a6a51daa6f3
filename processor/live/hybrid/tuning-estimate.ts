import type { Pitch, Semitones } from '../../../music/units';
import { clamp } from '../../../util/math';
import type { Rules } from './rules';

const TWO_PI = 2 * Math.PI;
/** The count of notes stops here, which is also the most that the network was trained with. */
const MOST_NOTES = 10;

/** Estimates from settled notes how far above the reference pitch the bass is tuned. */
export class TuningEstimate {
  offset: Semitones = 0;
  noteCount = 0;
  /** The circular variance of the notes: 0 if all agree with the offset, and more with a chorus or no frets. */
  spread = 0;
  /** Leaky sums of each note as a unit vector, with one semitone a full turn. An outlier has a bounded effect. */
  private cosineSum = 0;
  private sineSum = 0;
  private inharmonicitySum = 0;
  private weightSum = 0;

  constructor(private readonly rules: Rules) {}

  /** `note` is the note that was sent, and `inharmonicity` how much of `measured` is due to the string's stiffness. */
  update(measured: Pitch, note: Pitch, inharmonicity: Semitones = 0): void {
    const { isUsed, memory, flattest, sharpest } = this.rules.tuningEstimate;
    const { share, least, most } = this.rules.inharmonicity;
    this.cosineSum += Math.cos(TWO_PI * measured) - this.cosineSum / memory;
    this.sineSum += Math.sin(TWO_PI * measured) - this.sineSum / memory;
    this.inharmonicitySum += clamp(inharmonicity, least, most) - this.inharmonicitySum / memory;
    this.weightSum += 1 - this.weightSum / memory;
    this.noteCount = Math.min(MOST_NOTES, this.noteCount + 1);
    this.spread = 1 - Math.sqrt(this.cosineSum ** 2 + this.sineSum ** 2) / this.weightSum;

    // The circular mean gives the offset modulo a semitone. It is unwrapped toward the last estimate, or the first note.
    const prior = this.rules.scatteredTuning.weight * this.spread * this.weightSum;
    const wrapped = Math.atan2(this.sineSum, this.cosineSum + prior) / TWO_PI;
    const unwrapped = wrapped + Math.round((this.noteCount > 1 ? this.offset : measured - note) - wrapped);
    // A note is named by the semitone nearest to its low partials. The limits overlap only a little, so that a wrong semitone does not last.
    const ofLowPartials = unwrapped - (share * this.inharmonicitySum) / this.weightSum;
    if (isUsed) this.offset = unwrapped + Number(ofLowPartials < flattest) - Number(ofLowPartials > sharpest);
  }

  reset(): void {
    this.offset = this.noteCount = this.spread = 0;
    this.cosineSum = this.sineSum = this.inharmonicitySum = this.weightSum = 0;
  }
}

import { CONCERT_PITCH, frequencyOf, NO_PITCH, pitchOf } from '../../../music/pitch';
import type { Settings } from '../../../music/parameters';
import type { Hertz, Pitch, Samples } from '../../../music/units';
import { ANALYSIS_RATE } from '../../dsp/analysis-rate';
import { CombinedDifference } from '../combined-difference';
import { DifferenceCurve } from '../difference-curve';

const LONGEST_HALF: Samples = 512;
/** Frames are as long as fits a transform of this size, unless a low note needs more. */
const USUAL_HALF: Samples = 256;
const FEWEST_PERIODS = 3;
const SHORTEST_LAG: Samples = 15;

/** Measures the sounding note with Montorio's combined difference function, on a frame cut to that note. */
export class Follower {
  readonly curve = new DifferenceCurve(LONGEST_HALF);
  /** `NO_PITCH` when no dip reached k. */
  measured: Pitch = NO_PITCH;
  /** The period of the note that is expected, and the length of the frame for it. */
  period: Samples = 0;
  frame: Samples = 0;
  private readonly difference = new CombinedDifference(LONGEST_HALF);
  private alpha = 0;
  private threshold = 0;
  private reference: Hertz = CONCERT_PITCH;

  configure({ alpha, threshold, referencePitch }: Pick<Settings, 'alpha' | 'threshold' | 'referencePitch'>): void {
    this.alpha = alpha;
    this.threshold = threshold;
    this.reference = referencePitch;
  }

  /** Cuts the frame to a whole number of periods, so that the circular function joins it to itself without a seam. */
  expect(pitch: Pitch): void {
    const period = (this.period = ANALYSIS_RATE / frequencyOf(pitch, this.reference));
    const periods = Math.max(FEWEST_PERIODS, Math.floor((2 * USUAL_HALF) / period));
    this.frame = 2 * Math.min(LONGEST_HALF, Math.floor((periods * period) / 2));
  }

  /** Measures the frame that ends at `end`. The circular function leans toward the expected pitch, so a guess goes without it. */
  measure(signal: Float32Array, end: number, isGuess: boolean): void {
    const { curve } = this;
    curve.length = this.frame / 2;
    this.difference.measure(signal, end, this.frame / 2, isGuess ? 1 : this.alpha, curve);
    curve.normalise();
    curve.chooseDip(SHORTEST_LAG, this.threshold);
    this.measured = curve.depth < this.threshold ? pitchOf(ANALYSIS_RATE / curve.period, this.reference) : NO_PITCH;
  }
}

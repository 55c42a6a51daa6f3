import type { Settings } from '../../../music/parameters';
import { CONCERT_PITCH, frequencyOf, NO_PITCH, pitchOf } from '../../../music/pitch';
import { RANGES } from '../../../music/tunings';
import type { Hertz, Pitch, Samples } from '../../../music/units';
import { ANALYSIS_RATE } from '../../dsp/analysis-rate';

/** B0. The latency of the papers' methods grows with their longest period, so the two notes below it are left out. */
const LOWEST_PITCH: Pitch = 23;
/** The period of a flat B0 at the lowest reference pitch. */
export const LONGEST_LAG: Samples = 444;

/** The lags among which a paper's estimator looks for the period. */
export class SearchRange {
  shortestLag: Samples = 0;
  longestLag: Samples = 0;
  private lowest: Pitch = 0;
  private highest: Pitch = 0;
  private reference: Hertz = CONCERT_PITCH;

  configure({ range, referencePitch }: Settings): void {
    this.reference = referencePitch;
    this.lowest = Math.max(LOWEST_PITCH, RANGES[range].lowest);
    this.highest = RANGES[range].highest;
    this.shortestLag = Math.floor(ANALYSIS_RATE / frequencyOf(this.highest + 0.5, referencePitch));
    this.longestLag = Math.ceil(ANALYSIS_RATE / frequencyOf(this.lowest - 0.5, referencePitch));
  }

  /** `NO_PITCH` for a period outside the range. */
  pitchAt(period: Samples): Pitch {
    const pitch = pitchOf(ANALYSIS_RATE / period, this.reference);
    return pitch > this.lowest - 0.5 && pitch < this.highest + 0.5 ? pitch : NO_PITCH;
  }
}

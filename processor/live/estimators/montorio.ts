import type { Settings } from '../../../music/parameters';
import { samplesIn } from '../../dsp/analysis-rate';
import { DipOnset } from '../../dsp/onset/dip-onset';
import { CombinedDifference } from '../../dsp/period/combined-difference';
import { FrameEstimator } from './frame-estimator';

/** The paper's N: 2048 samples at 44.1 kHz. */
const HALF_FRAME = samplesIn(2048 / 44_100);
/** The paper measures once in N. Here the frames overlap, so that a note need not wait for the next of them. */
const STEPS_PER_FRAME = 4;
const HOPS_PER_STEP = 4;

/** Montorio (2010): the combined difference function over 93 ms, with onsets from the depth of its dip. */
export class MontorioEstimator extends FrameEstimator {
  private readonly difference = new CombinedDifference(HALF_FRAME);
  private readonly onset = new DipOnset(STEPS_PER_FRAME);
  private alpha = 0;

  constructor() {
    super(2 * HALF_FRAME, HOPS_PER_STEP);
  }

  override configure(settings: Settings): void {
    super.configure(settings);
    this.alpha = settings.alpha;
  }

  protected measure(): void {
    this.difference.measure(this.history.samples, 2 * HALF_FRAME, HALF_FRAME, this.alpha, this.curve);
  }

  /** The circular function joins the frame's end to its beginning, and for one period they do not match. */
  protected dipFloor(): number {
    return ((1 - this.alpha) * this.curve.period) / HALF_FRAME;
  }

  protected isOnset(): boolean {
    return this.onset.update(this.curve.depth);
  }
}

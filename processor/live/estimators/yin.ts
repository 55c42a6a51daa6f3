import { hopsIn, samplesIn } from '../../dsp/analysis-rate';
import { YinDifference } from '../../dsp/period/yin-difference';
import { FrameEstimator } from './frame-estimator';
import { LONGEST_LAG } from './search-range';

/** The integration window of the YIN paper. */
const WINDOW_SECONDS = 0.025;
const WINDOW = samplesIn(WINDOW_SECONDS);
const FRAME = WINDOW + LONGEST_LAG + 2;
const HOPS_PER_FRAME = 2;

/** YIN (de Cheveigné and Kawahara 2002), the reference of both bass papers, with onsets from the energy. */
export class YinEstimator extends FrameEstimator {
  private readonly difference = new YinDifference(FRAME);

  constructor() {
    super(FRAME, HOPS_PER_FRAME);
  }

  protected measure(): void {
    this.difference.measure(this.history.samples, FRAME, WINDOW, this.curve);
  }

  protected dipFloor(): number {
    return 0;
  }

  protected isOnset(): boolean {
    return this.energy.hopsSinceAttack < hopsIn(WINDOW_SECONDS);
  }
}

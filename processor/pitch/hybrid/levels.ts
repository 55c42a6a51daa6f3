import { HOP_SECONDS } from '../../dsp/analysis-rate';
import { type Address, LANES } from '../../kernel/kernel';

/** The means cover about half a period, and a few periods. */
const QUICK = HOP_SECONDS / 0.011;
const SLOW = HOP_SECONDS / 0.06;
/** How fast the loudest recent level is forgotten: within a period or two, and within a few notes. */
const CREST_DECAY = Math.exp(-HOP_SECONDS / 0.04);
const PEAK_DECAY = Math.exp(-HOP_SECONDS / 0.5);
/** The mean square at −100 dBFS, below which all levels read alike. */
const QUIET = 1e-10;
/** These two bands make up the whole signal. */
const [MIDDLE, FRET_NOISE] = [1, 3];
const PER_BAND = 5;

/** How many of the network's inputs the levels fill. */
export const LEVEL_INPUTS = PER_BAND * LANES + 1;

/** Each band's level against its own recent past and the signal's peak. Only the last input depends on the gain. */
export class Levels {
  private readonly quickMeans = new Float64Array(LANES);
  private readonly slowMeans = new Float64Array(LANES);
  /** These two do not yet count the newest hop, which is measured against them. */
  private readonly crests = new Float64Array(LANES);
  private readonly peak = new Float64Array(1);
  private readonly newest = new Float64Array(LANES);

  /** `powers` are those of `Bands`. */
  constructor(private readonly powers: Float64Array) {}

  update(): void {
    const { powers, quickMeans, slowMeans, crests, peak, newest } = this;
    peak[0] = Math.max(quickMeans[MIDDLE] + quickMeans[FRET_NOISE], peak[0] * PEAK_DECAY, QUIET);
    for (let band = 0; band < LANES; band++) {
      crests[band] = Math.max(newest[band], crests[band] * CREST_DECAY, QUIET);
      newest[band] = powers[band] + powers[LANES + band] + QUIET;
      quickMeans[band] += QUICK * (newest[band] - quickMeans[band]);
      slowMeans[band] += SLOW * (newest[band] - slowMeans[band]);
    }
  }

  describe(floats: Float32Array, inputs: Address): void {
    const { powers, quickMeans, slowMeans, crests, peak, newest } = this;
    for (let band = 0, at = inputs; band < LANES; band++, at += PER_BAND) {
      floats[at] = 0.2 * Math.log(newest[band] / peak[0]) + 1;
      floats[at + 1] = 0.3 * Math.log(newest[band] / crests[band]);
      floats[at + 2] = 0.4 * Math.log(quickMeans[band] / newest[band]);
      floats[at + 3] = 0.5 * Math.log(quickMeans[band] / slowMeans[band]);
      floats[at + 4] = (powers[LANES + band] - powers[band]) / newest[band];
    }
    floats[inputs + PER_BAND * LANES] = 0.15 * Math.log(crests[MIDDLE] + crests[FRET_NOISE]) + 1.2;
  }
}

import type { Seconds } from '../../../music/units';
import { HOP_SECONDS } from '../../dsp/analysis-rate';
import { RecentPeak } from '../../dsp/recent-peak';
import { LANES } from '../../kernel/constants';
import type { Address } from '../../kernel/loops';
import { BAND, type FilterBank } from './filter-bank';

/** One-pole coefficients of the mean powers: over about half a low period, and over a few. */
const FAST = HOP_SECONDS / 0.011;
const SLOW = HOP_SECONDS / 0.06;
/** A band's peak decays within a period or two, and the whole signal's within a few notes. */
const BAND_PEAK_DECAY = Math.exp(-HOP_SECONDS / 0.04);
const SIGNAL_PEAK_TIME: Seconds = 0.5;
/** The power at −100 dBFS, below which all levels read alike. */
const POWER_FLOOR = 1e-10;
const PER_BAND = 5;

/** How many of the network's shared inputs the levels fill. */
export const LEVEL_INPUTS = PER_BAND * LANES + 1;

/** Each band's level against its own recent past and the signal's peak. Only the last input depends on the gain. */
export class LevelFeatures {
  private readonly powers = new Float64Array(LANES);
  private readonly fastMeans = new Float64Array(LANES);
  private readonly slowMeans = new Float64Array(LANES);
  /** The peaks leave out the newest hop, which is measured against them. */
  private readonly bandPeaks = new Float64Array(LANES);
  private readonly signalPeak = new RecentPeak(SIGNAL_PEAK_TIME);

  constructor(private readonly filterBank: FilterBank) {}

  update(): void {
    const { powers, fastMeans, slowMeans, bandPeaks } = this;
    const { earlyPowers, latePowers } = this.filterBank;
    for (let band = 0; band < LANES; band++) {
      bandPeaks[band] = Math.max(powers[band], bandPeaks[band] * BAND_PEAK_DECAY, POWER_FLOOR);
      powers[band] = earlyPowers[band] + latePowers[band] + POWER_FLOOR;
      fastMeans[band] += FAST * (powers[band] - fastMeans[band]);
      slowMeans[band] += SLOW * (powers[band] - slowMeans[band]);
    }
    // These bands together cover the whole spectrum.
    this.signalPeak.update(powers[BAND.low] + powers[BAND.middle] + powers[BAND.fretNoise]);
  }

  /** The factors and offsets bring each input to about ±1. */
  write(floats: Float32Array, inputs: Address): void {
    const { powers, fastMeans, slowMeans, bandPeaks } = this;
    const { earlyPowers, latePowers } = this.filterBank;
    let at = inputs;
    for (let band = 0; band < LANES; band++) {
      floats[at++] = 0.2 * Math.log(powers[band] / this.signalPeak.value) + 1.2;
      floats[at++] = 0.3 * Math.log(powers[band] / bandPeaks[band]);
      floats[at++] = 0.4 * Math.log(fastMeans[band] / powers[band]);
      floats[at++] = 0.5 * Math.log(fastMeans[band] / slowMeans[band]);
      floats[at++] = (latePowers[band] - earlyPowers[band]) / powers[band];
    }
    floats[at] = 0.15 * Math.log(bandPeaks[BAND.low] + bandPeaks[BAND.middle] + bandPeaks[BAND.fretNoise]) + 1.2;
  }
}

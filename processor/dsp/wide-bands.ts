import { Spectrum } from './spectrum';

/** In bins of 47 Hz. */
const EDGES = [1, 3, 6, 11, 19, 31, 49, 76, 112];
export const BAND_COUNT = EDGES.length - 1;

/** The power of wide bands over 21 ms, which shows the noise of an attack. */
export class WideBands {
  private readonly spectrum = new Spectrum(256, 256);
  private readonly powers = new Float64Array(BAND_COUNT);

  /** The result lasts until the next call. */
  measure(samples: Float32Array, centre: number): Float64Array {
    const power = this.spectrum.measure(samples, centre);
    for (let band = 0; band < BAND_COUNT; band++) {
      let total = 0;
      for (let bin = EDGES[band]; bin < EDGES[band + 1]; bin++) total += power[bin];
      this.powers[band] = total;
    }
    return this.powers;
  }
}

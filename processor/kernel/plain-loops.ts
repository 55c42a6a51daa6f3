import { HOP } from '../dsp/analysis-rate';
import { type Address, LAGS_PER_PITCH, LANES, type Loops, WINDOWS } from './kernel';

/** Keeps running sums away from zero and from denormals. It is the energy of a hop at −130 dBFS. */
const ENERGY_FLOOR = 1e-12;
/** Subtracted from a dissimilarity, which runs from 0 to √2, to centre it for the network. */
const TYPICAL_DISSIMILARITY = 0.7;
const PER_LAG = 2 * WINDOWS * LANES;

/** The loops in TypeScript: the definition of what they compute, and the path for hosts that forbid WebAssembly. */
export class PlainLoops implements Loops {
  private readonly dissimilarities = new Float64Array(LAGS_PER_PITCH);

  constructor(
    private readonly floats: Float32Array,
    private readonly integers: Int32Array,
  ) {}

  dense(
    rows: number,
    stride: number,
    taps: Address,
    tapCount: number,
    weights: Address,
    bias: Address,
    target: Address,
    width: number,
    rectify: number,
  ): void {
    const { floats, integers } = this;
    const floor = rectify ? 0 : -Infinity;
    for (let row = 0; row < rows * stride; row += stride) {
      for (let column = 0; column < width; column += LANES) {
        let a = floats[bias + column];
        let b = floats[bias + column + 1];
        let c = floats[bias + column + 2];
        let d = floats[bias + column + 3];
        let weight = weights + column;
        for (let tap = taps; tap < taps + tapCount; tap++) {
          const first = row + integers[tap];
          for (let input = first; input < first + LANES; input++, weight += width) {
            const x = floats[input];
            a += x * floats[weight];
            b += x * floats[weight + 1];
            c += x * floats[weight + 2];
            d += x * floats[weight + 3];
          }
        }
        const to = row + target + column;
        floats[to] = Math.max(floor, a);
        floats[to + 1] = Math.max(floor, b);
        floats[to + 2] = Math.max(floor, c);
        floats[to + 3] = Math.max(floor, d);
      }
    }
  }

  pool(rows: number, stride: number, source: Address, target: Address, width: number): void {
    const { floats } = this;
    for (let column = 0; column < width; column++) {
      let largest = -Infinity;
      for (let row = 0; row < rows; row++) largest = Math.max(largest, floats[source + row * stride + column]);
      floats[target + column] = largest;
    }
  }

  remember(rows: number, stride: number, source: Address, target: Address, width: number): void {
    const { floats } = this;
    for (let row = 0; row < rows * stride; row += stride) {
      for (let at = row; at < row + width; at++) {
        const gate = floats[source + at];
        const value = floats[source + width + at];
        const openness = 0.5 + (0.5 * gate) / Math.sqrt(1 + gate * gate);
        floats[target + at] += openness * (value / Math.sqrt(1 + value * value) - floats[target + at]);
      }
    }
  }

  compare(hop: Address, lags: Address, pitches: number, decays: Address, sums: Address): void {
    const { floats } = this;
    for (let band = 0; band < LANES; band++) {
      let energy = ENERGY_FLOOR;
      for (let now = hop + LANES + band; now < hop + HOP * LANES; now += 2 * LANES) energy += floats[now] ** 2;
      for (let window = 0; window < WINDOWS; window++) {
        const at = sums + window * LANES + band;
        floats[at] = floats[at] * floats[decays + window] + energy;
      }
    }
    const lagSums = sums + WINDOWS * LANES;
    for (let lag = 0; lag < LAGS_PER_PITCH * pitches; lag++) {
      this.correlate(hop, lags + lag, decays, lagSums + lag * PER_LAG);
    }
  }

  describe(sums: Address, pitches: number, target: Address, stride: number): void {
    const lagSums = sums + WINDOWS * LANES;
    for (let pitch = 0; pitch < pitches; pitch++) {
      this.describePitch(sums, lagSums + pitch * LAGS_PER_PITCH * PER_LAG, target + pitch * stride);
    }
  }

  /** Every second sample is enough, since the bands hold little above a quarter of the rate. */
  private correlate(hop: Address, lag: Address, decays: Address, sums: Address): void {
    const { floats } = this;
    const whole = Math.floor(floats[lag]);
    const fraction = floats[lag] - whole;
    for (let band = 0; band < LANES; band++) {
      let product = ENERGY_FLOOR;
      let energy = ENERGY_FLOOR;
      for (let now = hop + LANES + band; now < hop + HOP * LANES; now += 2 * LANES) {
        const near = floats[now - whole * LANES];
        const delayed = near + fraction * (floats[now - (whole + 1) * LANES] - near);
        product += delayed * floats[now];
        energy += delayed * delayed;
      }
      for (let window = 0; window < WINDOWS; window++) {
        const at = sums + window * LANES + band;
        floats[at] = floats[at] * floats[decays + window] + product;
        floats[at + WINDOWS * LANES] = floats[at + WINDOWS * LANES] * floats[decays + window] + energy;
      }
    }
  }

  private describePitch(energies: Address, sums: Address, target: Address): void {
    const { floats, dissimilarities } = this;
    for (let slot = 0; slot < WINDOWS * LANES; slot++) {
      const energy = floats[energies + slot];
      for (let lag = 0; lag < LAGS_PER_PITCH; lag++) {
        const at = sums + lag * PER_LAG + slot;
        const cosine = floats[at] / Math.sqrt(energy * floats[at + WINDOWS * LANES]);
        dissimilarities[lag] = Math.sqrt(Math.max(0, 1 - cosine));
      }
      const flat = dissimilarities[0];
      const centre = dissimilarities[1];
      const sharp = dissimilarities[2];
      const before = floats[sums + PER_LAG + WINDOWS * LANES + slot];
      const band = slot % LANES;
      const to = target + 4 * (slot - band) + band;
      floats[to] = 2 * (centre - TYPICAL_DISSIMILARITY);
      floats[to + LANES] = 2 * (flat - sharp);
      floats[to + 2 * LANES] = 2 * (flat + sharp - 2 * centre);
      floats[to + 3 * LANES] = (energy - before) / (energy + before);
    }
  }
}

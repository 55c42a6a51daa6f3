import { clamp } from '../../util/math';
import { HOP } from '../dsp/analysis-rate';
import { type Address, LAGS_PER_PITCH, LANES, type Loops, SECTION_WORDS, WINDOWS } from './kernel';
import { FLOOR, INPUT_STEPS, PACKED, UNIT } from './layer';

/** Keeps running sums away from zero and from denormals. It is the energy of a hop at −130 dBFS. */
const ENERGY_FLOOR = 1e-12;
/** Subtracted from a dissimilarity, which runs from 0 to √2, to centre it for the network. */
const TYPICAL_DISSIMILARITY = 0.7;
/** Keeps a filter's state, and its square, out of the denormal range. It is 300 dB below full scale. */
const DENORMAL_GUARD = 1e-15;
const LARGEST_HALF = 0x7fff;
const PER_LAG = 2 * WINDOWS * LANES;
/** Every fourth sample is compared. A signal that repeats does so in any of its samples, and more of them made no fewer errors. */
const SAMPLING = 4;

/** The loops in TypeScript: the definition of what they compute, and the path for hosts that forbid WebAssembly. */
export class PlainLoops implements Loops {
  private readonly dissimilarities = new Float64Array(LAGS_PER_PITCH);

  constructor(
    private readonly floats: Float32Array,
    private readonly integers: Int32Array,
    private readonly halves: Int16Array,
  ) {}

  dense(
    rows: number,
    stride: number,
    layer: Address,
    tapCount: number,
    bias: Address,
    target: Address,
    width: number,
  ): void {
    const { floats, integers, halves } = this;
    const packed = layer + PACKED;
    const weights = packed + tapCount * LANES;
    const unit = floats[layer + UNIT];
    const floor = floats[layer + FLOOR];
    for (let row = 0; row < rows * stride; row += stride) {
      this.pack(row, weights + 2 * tapCount * width, tapCount, packed);
      for (let column = 0; column < width; column += LANES) {
        let a = 0;
        let b = 0;
        let c = 0;
        let d = 0;
        for (
          let input = packed, half = 2 * weights + LANES * column;
          input < weights;
          half += LANES * (width - LANES)
        ) {
          for (const end = input + LANES; input < end; input += 2, half += 2 * LANES) {
            const x = integers[input];
            const y = integers[input + 1];
            a = (a + Math.imul(x, halves[half]) + Math.imul(y, halves[half + 1])) | 0;
            b = (b + Math.imul(x, halves[half + 2]) + Math.imul(y, halves[half + 3])) | 0;
            c = (c + Math.imul(x, halves[half + 4]) + Math.imul(y, halves[half + 5])) | 0;
            d = (d + Math.imul(x, halves[half + 6]) + Math.imul(y, halves[half + 7])) | 0;
          }
        }
        const to = row + target + column;
        floats[to] = Math.max(floor, floats[bias + column] + unit * a);
        floats[to + 1] = Math.max(floor, floats[bias + column + 1] + unit * b);
        floats[to + 2] = Math.max(floor, floats[bias + column + 2] + unit * c);
        floats[to + 3] = Math.max(floor, floats[bias + column + 3] + unit * d);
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

  filter(hop: Address, sections: Address, count: number): void {
    for (let section = sections; section < sections + count * SECTION_WORDS; section += SECTION_WORDS) {
      for (let band = 0; band < LANES; band++) this.filterBand(hop + band, section + band);
    }
  }

  compare(hop: Address, lags: Address, pitches: number, decays: Address, sums: Address): void {
    for (let lag = 0; lag <= LAGS_PER_PITCH * pitches; lag++)
      this.correlate(hop, lags + lag, decays, sums + lag * PER_LAG);
  }

  describe(sums: Address, pitches: number, target: Address, stride: number): void {
    const lagSums = sums + PER_LAG;
    for (let pitch = 0; pitch < pitches; pitch++) {
      this.describePitch(sums, lagSums + pitch * LAGS_PER_PITCH * PER_LAG, target + pitch * stride);
    }
  }

  /** Rounds the tapped inputs of a row to whole steps. */
  private pack(row: number, taps: Address, tapCount: number, packed: Address): void {
    const { floats, integers } = this;
    for (let tap = taps; tap < taps + tapCount; tap++) {
      for (let lane = 0; lane < LANES; lane++) {
        const steps = Math.round(INPUT_STEPS * floats[row + integers[tap] + lane]);
        integers[packed++] = clamp(steps, -LARGEST_HALF - 1, LARGEST_HALF);
      }
    }
  }

  private filterBand(hop: Address, section: Address): void {
    const { floats } = this;
    let first = floats[section + 5 * LANES];
    let second = floats[section + 6 * LANES];
    for (let at = hop; at < hop + HOP * LANES; at += LANES) {
      const x = floats[at];
      const y = floats[section] * x + first;
      first = floats[section + LANES] * x + second - floats[section + 3 * LANES] * y;
      second = floats[section + 2 * LANES] * x + DENORMAL_GUARD - floats[section + 4 * LANES] * y;
      floats[at] = y;
    }
    floats[section + 5 * LANES] = first;
    floats[section + 6 * LANES] = second;
  }

  private correlate(hop: Address, lag: Address, decays: Address, sums: Address): void {
    const { floats } = this;
    const whole = Math.floor(floats[lag]);
    const fraction = floats[lag] - whole;
    for (let band = 0; band < LANES; band++) {
      let product = ENERGY_FLOOR;
      let energy = ENERGY_FLOOR;
      for (let now = hop + (SAMPLING - 1) * LANES + band; now < hop + HOP * LANES; now += SAMPLING * LANES) {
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

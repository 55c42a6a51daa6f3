import { clamp } from '../../util/math';
import {
  A1,
  A2,
  B0,
  B1,
  B2,
  CURVATURE,
  DENORMAL_GUARD,
  DISSIMILARITY,
  ENERGIES,
  ENERGY_FLOOR,
  ENERGY_GROWTH,
  FEATURE_WORDS,
  HEADER_WORDS,
  HOP,
  INPUT_STEPS,
  LAG_WORDS,
  LAGS_PER_PITCH,
  LANES,
  OUTPUT_FLOOR,
  OUTPUT_SCALE,
  SECTION_WORDS,
  SLOPE,
  SUBSAMPLING,
  TYPICAL_DISSIMILARITY,
  WINDOWS,
  Z1,
  Z2,
} from './constants';
import type { Address, Loops } from './loops';

const LARGEST_SHORT = 0x7fff;

/** The loops in TypeScript: the definition of what they compute, and the path for hosts that forbid WebAssembly. */
export class ScalarLoops implements Loops {
  private readonly dissimilarities = new Float64Array(LAGS_PER_PITCH);

  constructor(
    private readonly floats: Float32Array,
    private readonly integers: Int32Array,
    private readonly shorts: Int16Array,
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
    const { floats, integers, shorts } = this;
    const packed = layer + HEADER_WORDS;
    const weights = packed + tapCount * LANES;
    const scale = floats[layer + OUTPUT_SCALE];
    const floor = floats[layer + OUTPUT_FLOOR];
    for (let row = 0; row < rows * stride; row += stride) {
      this.pack(row, weights + 2 * tapCount * width, tapCount, packed);
      for (let column = 0; column < width; column += LANES) {
        let a = 0;
        let b = 0;
        let c = 0;
        let d = 0;
        for (
          let input = packed, short = 2 * weights + LANES * column;
          input < weights;
          short += LANES * (width - LANES)
        ) {
          for (const end = input + LANES; input < end; input += 2, short += 2 * LANES) {
            const x = integers[input];
            const y = integers[input + 1];
            a = (a + Math.imul(x, shorts[short]) + Math.imul(y, shorts[short + 1])) | 0;
            b = (b + Math.imul(x, shorts[short + 2]) + Math.imul(y, shorts[short + 3])) | 0;
            c = (c + Math.imul(x, shorts[short + 4]) + Math.imul(y, shorts[short + 5])) | 0;
            d = (d + Math.imul(x, shorts[short + 6]) + Math.imul(y, shorts[short + 7])) | 0;
          }
        }
        const to = row + target + column;
        floats[to] = Math.max(floor, floats[bias + column] + scale * a);
        floats[to + 1] = Math.max(floor, floats[bias + column + 1] + scale * b);
        floats[to + 2] = Math.max(floor, floats[bias + column + 2] + scale * c);
        floats[to + 3] = Math.max(floor, floats[bias + column + 3] + scale * d);
      }
    }
  }

  denseBackward(
    inputs: Address,
    weights: Address,
    outputs: Address,
    width: number,
    inputGradient: Address,
    weightGradient: Address,
  ): void {
    const { floats } = this;
    for (let input = 0, row = 0; input < LANES; input++, row += width) {
      const activation = floats[inputs + input];
      let total = 0;
      for (let column = 0; column < width; column++) {
        total += floats[weights + row + column] * floats[outputs + column];
        floats[weightGradient + row + column] += activation * floats[outputs + column];
      }
      floats[inputGradient + input] += total;
    }
  }

  copyRows(rows: number, source: Address, sourceStride: number, target: Address, stride: number, width: number): void {
    for (let row = 0, from = source; row < rows; row++, from += sourceStride)
      this.floats.copyWithin(target + row * stride, from, from + width);
  }

  maxPool(rows: number, stride: number, source: Address, target: Address, width: number): void {
    const { floats } = this;
    for (let column = 0; column < width; column++) {
      let largest = -Infinity;
      for (let row = 0; row < rows; row++) largest = Math.max(largest, floats[source + row * stride + column]);
      floats[target + column] = largest;
    }
  }

  gatedUpdate(rows: number, stride: number, source: Address, target: Address, width: number): void {
    const { floats } = this;
    for (let row = 0; row < rows * stride; row += stride) {
      for (let at = row; at < row + width; at++) {
        const gate = floats[source + at];
        const candidate = floats[source + width + at];
        const share = 0.5 + (0.5 * gate) / Math.sqrt(1 + gate * gate);
        floats[target + at] += share * (candidate / Math.sqrt(1 + candidate * candidate) - floats[target + at]);
      }
    }
  }

  filter(hop: Address, sections: Address, count: number): void {
    for (let section = sections; section < sections + count * SECTION_WORDS; section += SECTION_WORDS) {
      for (let band = 0; band < LANES; band++) this.filterBand(hop + band, section + band);
    }
  }

  correlate(hop: Address, lags: Address, pitches: number, decays: Address, sums: Address): void {
    for (let lag = 0; lag <= LAGS_PER_PITCH * pitches; lag++)
      this.correlateLag(hop, lags + lag, decays, sums + lag * LAG_WORDS);
  }

  writeFeatures(sums: Address, pitches: number, target: Address, stride: number): void {
    const lagSums = sums + LAG_WORDS;
    for (let pitch = 0; pitch < pitches; pitch++) {
      this.writePitchFeatures(sums, lagSums + pitch * LAGS_PER_PITCH * LAG_WORDS, target + pitch * stride);
    }
  }

  /** Quantises the tapped inputs of a row. */
  private pack(row: number, taps: Address, tapCount: number, packed: Address): void {
    const { floats, integers } = this;
    for (let tap = taps; tap < taps + tapCount; tap++) {
      for (let lane = 0; lane < LANES; lane++) {
        const steps = Math.round(INPUT_STEPS * floats[row + integers[tap] + lane]);
        integers[packed++] = clamp(steps, -LARGEST_SHORT - 1, LARGEST_SHORT);
      }
    }
  }

  private filterBand(hop: Address, section: Address): void {
    const { floats } = this;
    let z1 = floats[section + Z1];
    let z2 = floats[section + Z2];
    for (let at = hop; at < hop + HOP * LANES; at += LANES) {
      const x = floats[at];
      const y = floats[section + B0] * x + z1;
      z1 = floats[section + B1] * x + z2 - floats[section + A1] * y;
      z2 = floats[section + B2] * x + DENORMAL_GUARD - floats[section + A2] * y;
      floats[at] = y;
    }
    floats[section + Z1] = z1;
    floats[section + Z2] = z2;
  }

  private correlateLag(hop: Address, lag: Address, decays: Address, sums: Address): void {
    const { floats } = this;
    const whole = Math.floor(floats[lag]);
    const fraction = floats[lag] - whole;
    for (let band = 0; band < LANES; band++) {
      let product = ENERGY_FLOOR;
      let energy = ENERGY_FLOOR;
      for (let now = hop + (SUBSAMPLING - 1) * LANES + band; now < hop + HOP * LANES; now += SUBSAMPLING * LANES) {
        const near = floats[now - whole * LANES];
        const delayed = near + fraction * (floats[now - (whole + 1) * LANES] - near);
        product += delayed * floats[now];
        energy += delayed * delayed;
      }
      for (let window = 0; window < WINDOWS; window++) {
        const at = sums + window * LANES + band;
        floats[at] = floats[at] * floats[decays + window] + product;
        floats[at + ENERGIES] = floats[at + ENERGIES] * floats[decays + window] + energy;
      }
    }
  }

  private writePitchFeatures(energies: Address, sums: Address, target: Address): void {
    const { floats, dissimilarities } = this;
    for (let slot = 0; slot < ENERGIES; slot++) {
      const energy = floats[energies + slot];
      for (let lag = 0; lag < LAGS_PER_PITCH; lag++) {
        const at = sums + lag * LAG_WORDS + slot;
        const cosine = floats[at] / Math.sqrt(energy * floats[at + ENERGIES]);
        dissimilarities[lag] = Math.sqrt(Math.max(0, 1 - cosine));
      }
      const flat = dissimilarities[0];
      const centre = dissimilarities[1];
      const sharp = dissimilarities[2];
      const before = floats[sums + LAG_WORDS + ENERGIES + slot];
      const band = slot % LANES;
      const to = target + ((slot - band) / LANES) * FEATURE_WORDS + band;
      floats[to + DISSIMILARITY] = 2 * (centre - TYPICAL_DISSIMILARITY);
      floats[to + SLOPE] = 2 * (flat - sharp);
      floats[to + CURVATURE] = 2 * (flat + sharp - 2 * centre);
      floats[to + ENERGY_GROWTH] = (energy - before) / (energy + before);
    }
  }
}

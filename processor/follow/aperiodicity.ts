import { HOP, samplesIn } from '../dsp/analysis-rate';

/** The lags reach past the period of a low B. A hop's signs are one word. */
const WORDS = 16;
const [SHORTEST_LAG, LAGS] = [samplesIn(0.004), (WORDS - 1) * HOP];
/** Per hop: a time constant of 16 ms. */
const SMOOTHING = 0.15;
const DENORMAL_GUARD = 1e-9;

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Measures how far a signal is from repeating itself, by the autocorrelation of its signs. */
export class Aperiodicity {
  /** The share of recent signs that differ from those a period ago, at the period that fits best. */
  value = 0.5;
  /** The latest first, and in each the latest sign in the lowest bit. */
  private readonly words = new Int32Array(WORDS);
  private readonly differences = new Float32Array(LAGS);

  update(hop: Float32Array): void {
    const { words, differences } = this;
    let word = 0;
    for (let i = 0; i < HOP; i++) word = (word << 1) | (hop[i] > 0 ? 1 : 0);
    words.copyWithin(1, 0);
    words[0] = word;
    let least = HOP;
    for (let lag = SHORTEST_LAG; lag < LAGS; lag++) {
      const shift = lag & 31;
      const earlier = (words[lag >> 5] >>> shift) | ((words[(lag >> 5) + 1] << 1) << (31 - shift));
      differences[lag] += SMOOTHING * (bitCount(word ^ earlier) - differences[lag]) + DENORMAL_GUARD;
      if (differences[lag] < least) least = differences[lag];
    }
    this.value = least / HOP;
  }
}

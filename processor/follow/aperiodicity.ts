import { HOP } from '../dsp/analysis-rate';

/** A hop's signs are one word. The lags run from 5 to 35 ms, and so hold a multiple of every period down to a low B's. */
const [FIRST_ROW, WORDS] = [2, 14];
const LAGS = (WORDS - 1) * HOP;
/** The counts are smoothed as integers of this many parts, by 5/32 for each hop: a time constant of 16 ms. */
const PARTS = 1024;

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
  private readonly differences = new Int32Array(LAGS);

  update(hop: Float32Array): void {
    const { words, differences } = this;
    let word = 0;
    for (let i = 0; i < HOP; i++) word = (word << 1) | (hop[i] > 0 ? 1 : 0);
    words.copyWithin(1, 0);
    words[0] = word;
    let least = HOP * PARTS;
    for (let row = FIRST_ROW; row < WORDS - 1; row++) {
      let earlier = words[row];
      let next = words[row + 1];
      for (let lag = row * HOP; lag < (row + 1) * HOP; lag++) {
        const change = Math.imul(bitCount(word ^ earlier), PARTS) - differences[lag];
        const difference = (differences[lag] = (differences[lag] + (Math.imul(5, change) >> 5)) | 0);
        if (difference < least) least = difference;
        earlier = (earlier >>> 1) | (next << 31);
        next >>= 1;
      }
    }
    this.value = least / (HOP * PARTS);
  }
}

// Finds where in a fingerprint a run of signs occurs. It is built off the audio thread.
import { type Fingerprint, signAt } from '../../music/fingerprint';

/** A take of over nine minutes has only every second or third place in its index, and is found a few milliseconds later. */
const MOST_ENTRIES = 2 ** 18;

export interface SignIndex extends Fingerprint {
  /** The signs again, as the words that end at every 32nd, with a word of silence at each end. */
  readonly rows: Int32Array;
  /** Words of 32 signs, the latest in the highest bit. They are sorted, so neighbours share their latest signs. */
  readonly words: Int32Array;
  /** The index of each word's latest sign. */
  readonly places: Int32Array;
}

export function indexed(fingerprint: Fingerprint): SignIndex {
  const { count } = fingerprint;
  const stride = Math.ceil(count / MOST_ENTRIES);
  // A word and the number of its entry fit one float together, which sorts natively.
  const keys = new Float64Array(Math.min(count, MOST_ENTRIES));
  const rows = new Int32Array(Math.ceil(count / 32) + 2);
  let length = 0;
  for (let place = 0, word = 0; place < count; place++) {
    word = (word >>> 1) | (signAt(fingerprint, place) << 31);
    rows[1 + (place >> 5)] |= (word >>> 31) << (place & 31);
    if (word !== 0 && place % stride === 0) keys[length++] = word * MOST_ENTRIES + place / stride;
  }
  const sorted = keys.subarray(0, length).sort();
  const words = new Int32Array(length).map((_, i) => Math.floor(sorted[i] / MOST_ENTRIES));
  const places = words.map((word, i) => stride * (sorted[i] - word * MOST_ENTRIES));
  return { ...fingerprint, rows, words, places };
}

/** The 32 signs up to the one at `place`. */
export function wordAt({ rows }: SignIndex, place: number): number {
  const row = (place + 1) >> 5;
  const shift = (place + 1) & 31;
  if (row < 0 || row + 1 >= rows.length) return 0;
  return (rows[row] >>> shift) | ((rows[row + 1] << 1) << (31 - shift));
}

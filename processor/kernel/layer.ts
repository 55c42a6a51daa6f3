// How a dense layer lies in the heap. It multiplies 16-bit integers, of which a vector holds twice as many as floats.
import { HEADER_WORDS, INPUT_STEPS, LANES, OUTPUT_FLOOR, OUTPUT_SCALE } from './constants';
import type { Heap } from './heap';
import type { Address } from './loops';

export interface Layer {
  /** Each tap is the address, in the first row, of four consecutive inputs. */
  readonly taps: readonly Address[];
  readonly width: number;
  /** Integers, to be divided by `scale`: a row of `width` for each input. */
  readonly weights: readonly number[];
  readonly scale: number;
  readonly relu: boolean;
}

/** For each tap and each four columns there are two vectors: the columns' weights for one pair of inputs, then for the other. */
export function storeLayer(heap: Heap, { taps, width, weights, scale, relu }: Layer): Address {
  const layer = heap.allocate(HEADER_WORDS + taps.length * LANES + weights.length / 2 + taps.length);
  const matrix = layer + HEADER_WORDS + taps.length * LANES;
  heap.floats[layer + OUTPUT_SCALE] = 1 / (INPUT_STEPS * scale);
  heap.floats[layer + OUTPUT_FLOOR] = relu ? 0 : -Infinity;
  let short = 2 * matrix;
  for (let tap = 0; tap < weights.length; tap += LANES * width) {
    for (let columns = tap; columns < tap + width; columns += LANES) {
      for (const pair of [columns, columns + 2 * width]) {
        for (let at = pair; at < pair + LANES; at++) {
          heap.shorts[short++] = weights[at];
          heap.shorts[short++] = weights[at + width];
        }
      }
    }
  }
  heap.integers.set(taps, matrix + weights.length / 2);
  return layer;
}

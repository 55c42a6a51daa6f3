// How a dense layer lies in the heap. Its sums are in 16-bit whole numbers, of which a vector holds twice as many as floats.
import type { Heap } from './heap';
import { type Address, LANES } from './kernel';

/** Inputs are rounded to this many steps a unit, and so reach to ±64. The networks' largest are about 25. */
export const INPUT_STEPS = 512;

/**
 * The words of a layer's head: what a sum's step is worth, and the least that a result may be.
 * After the head come a vector for each tap, where its inputs are rounded; the weights; and the taps.
 */
export const UNIT = 0;
export const FLOOR = 1;
export const PACKED = LANES;

export interface Layer {
  /** Each tap is the address, in the first row, of four consecutive inputs. */
  readonly taps: readonly Address[];
  readonly width: number;
  /** Whole numbers, to be divided by `scale`: a row of `width` for each input. */
  readonly weights: readonly number[];
  readonly scale: number;
  /** Whether negative results are cut to zero. */
  readonly rectify: boolean;
}

/** For each tap and each four columns there are two vectors: the columns' weights for one pair of inputs, then for the other. */
export function storeLayer(heap: Heap, { taps, width, weights, scale, rectify }: Layer): Address {
  const layer = heap.allocate(PACKED + taps.length * LANES + weights.length / 2 + taps.length);
  const matrix = layer + PACKED + taps.length * LANES;
  heap.floats[layer + UNIT] = 1 / (INPUT_STEPS * scale);
  heap.floats[layer + FLOOR] = rectify ? 0 : -Infinity;
  let half = 2 * matrix;
  for (let tap = 0; tap < weights.length; tap += LANES * width) {
    for (let columns = tap; columns < tap + width; columns += LANES) {
      for (const pair of [columns, columns + 2 * width]) {
        for (let at = pair; at < pair + LANES; at++) {
          heap.halves[half++] = weights[at];
          heap.halves[half++] = weights[at + width];
        }
      }
    }
  }
  heap.integers.set(taps, matrix + weights.length / 2);
  return layer;
}

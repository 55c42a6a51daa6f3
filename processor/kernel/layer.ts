// How a dense layer lies in the heap. It multiplies 16-bit integers, of which a vector holds twice as many as floats.
import { HEADER_WORDS, INPUT_STEPS, LANES, OUTPUT_FLOOR, OUTPUT_SCALE } from './constants';
import type { Heap } from './heap';
import type { Address } from './loops';

export interface Layer {
  /** Each tap is the address, in the first row, of four consecutive inputs. */
  readonly taps: readonly Address[];
  readonly width: number;
  /** What the weights are to be divided by. */
  readonly scale: number;
  readonly relu: boolean;
}

function matrixOf(layer: Address, tapCount: number): Address {
  return layer + HEADER_WORDS + tapCount * LANES;
}

/** Lays out a layer, all but its weights. */
export function storeLayer(heap: Heap, { taps, width, scale, relu }: Layer): Address {
  const matrixWords = (taps.length * LANES * width) / 2;
  const layer = heap.allocate(matrixOf(0, taps.length) + matrixWords + taps.length);
  heap.floats[layer + OUTPUT_SCALE] = 1 / (INPUT_STEPS * scale);
  heap.floats[layer + OUTPUT_FLOOR] = relu ? 0 : -Infinity;
  heap.integers.set(taps, matrixOf(layer, taps.length) + matrixWords);
  return layer;
}

/**
 * `weights` are integers, with a row of `width` for each input from `first` on. In the heap, each tap and each four
 * columns have two vectors: the columns' weights for one pair of inputs, then for the other.
 */
export function storeWeights(
  { shorts }: Heap,
  layer: Address,
  { taps, width }: Pick<Layer, 'taps' | 'width'>,
  weights: ArrayLike<number>,
  first: number,
): void {
  let short = 2 * matrixOf(layer, taps.length);
  for (let tap = first; tap < first + taps.length * LANES * width; tap += LANES * width) {
    for (let columns = tap; columns < tap + width; columns += LANES) {
      for (let pair = columns; pair <= columns + 2 * width; pair += 2 * width) {
        for (let at = pair; at < pair + LANES; at++) {
          shorts[short++] = weights[at];
          shorts[short++] = weights[at + width];
        }
      }
    }
  }
}

// The inner loops of the learned estimators, which exist twice: in WebAssembly SIMD and in TypeScript.

/** An index into a kernel's heap, in 32-bit words. */
export type Address = number;

/** Words in a SIMD vector. Widths are multiples of it, and the evidence has this many bands. */
export const LANES = 4;
/** Lags compared for each semitone: its centre, and a third of a semitone to either side. */
export const LAGS_PER_PITCH = 3;
/** Lengths of time over which each comparison is summed. */
export const WINDOWS = 3;

/** A second-order section is seven vectors: b0, b1, b2, a1, a2, and its two states. */
export const SECTION_WORDS = 7 * LANES;

export interface Loops {
  /**
   * One layer of a network, with the same weights for each of `rows` rows that lie `stride` apart:
   * target = bias + inputs × weights. `layer` is laid out by `storeLayer`. `rows` is 1 or even.
   */
  dense(
    rows: number,
    stride: number,
    layer: Address,
    tapCount: number,
    bias: Address,
    target: Address,
    width: number,
  ): void;

  /** The largest value of each column. */
  pool(rows: number, stride: number, source: Address, target: Address, width: number): void;

  /** Moves each memory cell toward a new value. `source` holds `width` gates and then `width` values. */
  remember(rows: number, stride: number, source: Address, target: Address, width: number): void;

  /** Filters a hop of four-band signal in place, through `count` sections that have a filter for each band. */
  filter(hop: Address, sections: Address, count: number): void;

  /**
   * Compares the hop of four-band signal that begins at `hop` with the signal before it, at each of the `lags`:
   * a lag of 0, and then those of each pitch. `sums` keeps the running sums, which fade by `decays`.
   */
  compare(hop: Address, lags: Address, pitches: number, decays: Address, sums: Address): void;

  /**
   * Writes four vectors for each pitch and window: the dissimilarity at the central lag, its slope and curvature
   * across the lags, and the growth in energy.
   */
  describe(sums: Address, pitches: number, target: Address, stride: number): void;
}

export interface Kernel {
  readonly loops: Loops;
  readonly floats: Float32Array;
  readonly integers: Int32Array;
  readonly halves: Int16Array;
}

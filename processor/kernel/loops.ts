/** An index into the heap, in 32-bit words. */
export type Address = number;

/** The inner loops of the networks and their features. They exist twice: in WebAssembly SIMD and in TypeScript. */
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

  /**
   * The backward pass of four inputs of a dense layer, in floats. `outputs` is the gradient by the layer's `width`
   * outputs. It adds to the gradient by those `inputs`, and by their four rows of `weights`.
   */
  denseBackward(
    inputs: Address,
    weights: Address,
    outputs: Address,
    width: number,
    inputGradient: Address,
    weightGradient: Address,
  ): void;

  /** Copies `width` words of each row, where the rows of the source and of the target have strides of their own. */
  copyRows(rows: number, source: Address, sourceStride: number, target: Address, stride: number, width: number): void;

  /** The largest value of each column. */
  maxPool(rows: number, stride: number, source: Address, target: Address, width: number): void;

  /** A minimal gated recurrent unit: state += gate × (candidate − state). `source` holds `width` gates, then as many candidates. */
  gatedUpdate(rows: number, stride: number, source: Address, target: Address, width: number): void;

  /** Filters a hop of four-band signal in place, through `count` sections that have a filter for each band. */
  filter(hop: Address, sections: Address, count: number): void;

  /**
   * Correlates the hop of four-band signal that begins at `hop` with the signal before it, at each of the `lags`:
   * a lag of 0, and then those of each pitch. `sums` keeps the running sums, which decay by `decays` each hop.
   */
  correlate(hop: Address, lags: Address, pitches: number, decays: Address, sums: Address): void;

  /**
   * Writes four vectors for each pitch and window: the dissimilarity at the central lag, its slope and curvature
   * across the lags, and the growth in energy.
   */
  writeFeatures(sums: Address, pitches: number, target: Address, stride: number): void;
}

import type { Samples } from '../../music/units';

/** The most recent samples of a signal, oldest first and in one piece, so that a lag is a subtraction. */
export class History {
  readonly samples: Float32Array;

  constructor(length: Samples) {
    this.samples = new Float32Array(length);
  }

  push(block: Float32Array): void {
    this.samples.copyWithin(0, block.length);
    this.samples.set(block, this.samples.length - block.length);
  }
}

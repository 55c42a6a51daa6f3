import type { Heap } from '../kernel/heap';
import { storeLayer, storeWeights } from '../kernel/layer';
import type { Address } from '../kernel/loops';
import { clearActivations, type Plan } from './plan';
import { checkShape, type Weights } from './weights';

/** Runs a plan, one frame at a time. Inputs are written to `activations`, and outputs read from it. */
export class Network {
  readonly activations: Float32Array;
  /** Where the activations lie in the heap. */
  readonly address: Address;
  private readonly layers: Address[];

  constructor(
    readonly plan: Plan,
    private readonly heap: Heap,
    weights: Weights,
  ) {
    const { scale, values } = weights;
    checkShape(weights, plan.shape);
    this.address = heap.allocate(plan.activationCount);
    this.activations = heap.floats.subarray(this.address, this.address + plan.activationCount);
    clearActivations(plan, this.activations);
    this.layers = plan.steps.map(({ taps, width, relu }) =>
      storeLayer(heap, { taps: taps.map((tap) => this.address + tap), width, scale, relu }),
    );
    this.load(values);
  }

  /** Replaces the weights by others of the same scale. It allocates nothing, and leaves the recurrent state. */
  load(values: ArrayLike<number>): void {
    const { steps, weightCount } = this.plan;
    if (values.length !== weightCount)
      throw new Error(`the network needs ${weightCount} weights, and was given ${values.length}`);
    for (let i = 0; i < steps.length; i++) storeWeights(this.heap, this.layers[i], steps[i], values, steps[i].weights);
  }

  step(): void {
    const { loops } = this.heap;
    const { steps, stride } = this.plan;
    for (let i = 0; i < steps.length; i++) {
      const { kind, rows, width, taps } = steps[i];
      const source = this.address + steps[i].source;
      const target = this.address + steps[i].target;
      if (kind === 'maxPool') loops.maxPool(rows, stride, source, target, width);
      else if (kind === 'gatedUpdate') loops.gatedUpdate(rows, stride, source, target, width);
      else loops.dense(rows, stride, this.layers[i], taps.length, source, target, width);
    }
  }
}

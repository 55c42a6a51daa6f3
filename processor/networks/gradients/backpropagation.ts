// Backpropagation through time in the product. The forward pass is the tracker's own, in 16-bit integers.
import { Random } from '../../../util/random';
import { LANES } from '../../kernel/constants';
import { type Engine, Heap } from '../../kernel/heap';
import type { Address } from '../../kernel/loops';
import { Network } from '../network';
import { clearActivations, type Plan, type Step } from '../plan';
import type { Weights } from '../weights';
import { SAMPLING_THRESHOLD, type Unrolled } from './batch';

/** 1 / √(1 + x²): multiplied by it, x lies between −1 and 1. */
function squashing(x: number): number {
  return 1 / Math.sqrt(1 + x * x);
}

function cube(x: number): number {
  return x * x * x;
}

function addressOf({ byteOffset }: Float32Array): Address {
  return byteOffset / Float32Array.BYTES_PER_ELEMENT;
}

export class Backpropagation implements Unrolled {
  /** After a change, call `commit`. */
  readonly weights: Float32Array;
  readonly gradient: Float32Array;
  readonly frames: Float32Array[];
  readonly outputGradients: Float32Array[];
  private readonly heap: Heap;
  private readonly network: Network;
  private readonly scale: number;
  /** The gradient of the loss by each activation of the frame in hand. */
  private readonly upstream: Float32Array;
  /** The gradient by the outputs of one row of a layer, before its ReLU. */
  private readonly passed: Float32Array;
  private readonly random = new Random(1);

  constructor(
    private readonly plan: Plan,
    start: Weights,
    length: number,
    engine?: Engine,
  ) {
    const { activationCount, weightCount } = plan;
    // The frames, the network's own activations and their gradient; the weights in both forms, and their gradient.
    const heap = (this.heap = new Heap((length + 4) * activationCount + 3 * weightCount, engine));
    const allocate = (words: number): Float32Array => heap.floats.subarray(heap.allocate(words)).subarray(0, words);
    this.scale = start.scale;
    this.network = new Network(plan, heap, start);
    this.weights = allocate(weightCount);
    this.weights.set(start.values.map((value) => value / start.scale));
    this.gradient = allocate(weightCount);
    this.frames = Array.from({ length: length + 1 }, () => allocate(activationCount));
    for (const frame of this.frames) clearActivations(plan, frame);
    this.outputGradients = Array.from({ length }, () => new Float32Array((plan.shape.pitches + 1) * LANES));
    this.upstream = allocate(activationCount);
    this.passed = allocate(Math.max(...plan.steps.map(({ width }) => width)));
  }

  /** Gives the forward pass the weights as they now are. */
  commit(): void {
    this.network.load(this.weights.map((weight) => Math.round(weight * this.scale)));
  }

  forward(frame: number): void {
    const { network, frames } = this;
    for (const step of this.plan.steps) if (step.kind === 'gatedUpdate') this.restoreState(step, frame);
    network.activations.set(frames[frame]);
    network.step();
    frames[frame].set(network.activations);
    this.outputGradients[frame - 1].fill(0);
  }

  /** A `samplingThreshold` of 0 gives the whole gradient, and any other an unbiased estimate. */
  backward(last: number, samplingThreshold: number = SAMPLING_THRESHOLD): void {
    const { upstream } = this;
    const { steps, stride, shape, pitchOutputs, sharedOutputs } = this.plan;
    upstream.fill(0);
    for (let index = last; index > 0; index--) {
      const [frame, given] = [this.frames[index], this.outputGradients[index - 1]];
      for (let row = 0; row <= shape.pitches; row++) {
        const outputs = row < shape.pitches ? pitchOutputs + row * stride : sharedOutputs;
        for (let i = 0; i < LANES; i++) upstream[outputs + i] = given[row * LANES + i];
      }
      for (let i = steps.length - 1; i >= 0; i--) {
        const step = steps[i];
        // The steps before an update read the state as it was in the previous frame.
        if (step.kind === 'gatedUpdate') this.restoreState(step, index);
        if (step.kind === 'maxPool') this.maxPool(step, frame);
        else this.backwardRows(step, frame, samplingThreshold);
      }
    }
  }

  private restoreState({ rows, target, width }: Step, frame: number): void {
    const [now, before, { stride }] = [this.frames[frame], this.frames[frame - 1], this.plan];
    for (let state = target; state < target + rows * stride; state += stride)
      for (let at = state; at < state + width; at++) now[at] = before[at];
  }

  /** A row whose gradient is under the threshold is kept with a probability in proportion, and scaled by the inverse. */
  private backwardRows(step: Step, frame: Float32Array, threshold: number): void {
    const { upstream } = this;
    const { stride } = this.plan;
    for (let row = 0; row < step.rows * stride; row += stride) {
      const [from, until] = [row + step.target, row + step.target + step.width];
      let largest = 0;
      for (let at = from; at < until; at++) if (Math.abs(upstream[at]) > largest) largest = Math.abs(upstream[at]);
      if (largest === 0) continue;
      const probability = Math.min(1, largest / threshold);
      if (!this.random.chance(probability)) upstream.fill(0, from, until);
      else if (step.kind === 'dense') this.dense(step, frame, row, 1 / probability);
      else this.gatedUpdate(step, frame, row, 1 / probability);
    }
  }

  private dense(step: Step, frame: Float32Array, row: number, scale: number): void {
    const { upstream, passed } = this;
    const { source, target, width, taps, relu } = step;
    for (let column = 0, at = row + target; column < width; column++, at++) {
      upstream[source + column] += passed[column] = !relu || frame[at] > 0 ? scale * upstream[at] : 0;
      upstream[at] = 0;
    }
    const { loops } = this.heap;
    const inputs = addressOf(frame) + row;
    const inputGradient = addressOf(upstream) + row;
    const weights = addressOf(this.weights) + step.weights;
    const gradient = addressOf(this.gradient) + step.weights;
    const outputs = addressOf(passed);
    for (let tap = 0, first = 0; tap < taps.length; tap++, first += LANES * width)
      loops.denseBackward(
        inputs + taps[tap],
        weights + first,
        outputs,
        width,
        inputGradient + taps[tap],
        gradient + first,
      );
  }

  private maxPool({ rows, source, target, width }: Step, frame: Float32Array): void {
    const { upstream } = this;
    const { stride } = this.plan;
    for (let column = 0; column < width; column++) {
      if (upstream[target + column] === 0) continue;
      let at = source + column;
      while (frame[at] !== frame[target + column] && at < source + (rows - 1) * stride) at += stride;
      upstream[at] += upstream[target + column];
      upstream[target + column] = 0;
    }
  }

  private gatedUpdate({ source, target, width }: Step, frame: Float32Array, row: number, scale: number): void {
    const { upstream } = this;
    for (let i = row; i < row + width; i++) {
      const gate = frame[source + i];
      const candidate = frame[source + width + i];
      const gateScale = squashing(gate);
      const candidateScale = squashing(candidate);
      const opening = (1 + gate * gateScale) / 2;
      const passed = scale * upstream[target + i];
      upstream[source + i] = (passed * (candidate * candidateScale - frame[target + i]) * cube(gateScale)) / 2;
      upstream[source + width + i] = passed * opening * cube(candidateScale);
      upstream[target + i] = passed * (1 - opening);
    }
  }
}

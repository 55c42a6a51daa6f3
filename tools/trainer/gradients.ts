// Backpropagation through time, in the native addon.
import { LANES } from '../../processor/kernel/constants';
import type { Address } from '../../processor/kernel/loops';
import { SAMPLING_THRESHOLD, type Unrolled } from '../../processor/networks/gradients/batch';
import type { Plan, Step } from '../../processor/networks/plan';
import { range } from '../../util/arrays';
import { loadAddon, type Run } from './addon';

/** In the order of `Kind` in gradients.cc. */
const KINDS: Record<Step['kind'], number> = { dense: 0, maxPool: 1, gatedUpdate: 2 };

/** The addon keeps every frame, so a step that comes before a recurrent state's update reads that state from the frame before. */
function unrolledSteps({ steps, activationCount }: Plan): Step[] {
  return steps.flatMap((step, index): Step[] => {
    const updates = steps.slice(index + 1).filter(({ kind }) => kind === 'gatedUpdate');
    const unrolled = (at: Address): Address =>
      updates.some(({ target, width }) => at >= target && at < target + width) ? at - activationCount : at;
    if (step.kind !== 'maxPool') return [{ ...step, taps: step.taps.map(unrolled) }];
    // A max-pool reads a hidden layer, and the state that follows it.
    const hidden = range(0, step.width).findIndex((column) => unrolled(step.source + column) < 0);
    const state = { source: unrolled(step.source + hidden), target: step.target + hidden, width: step.width - hidden };
    return [
      { ...step, width: hidden },
      { ...step, ...state },
    ];
  });
}

function encodeSteps(steps: readonly Step[]): Int32Array {
  let taps = 0;
  const fields = steps.flatMap((step) => {
    const firstTap = (taps += step.taps.length) - step.taps.length;
    return [
      KINDS[step.kind],
      step.rows,
      step.source,
      step.target,
      step.width,
      firstTap,
      step.taps.length,
      +step.relu,
      step.weights,
    ];
  });
  return Int32Array.from(fields);
}

export class UnrolledNetwork implements Unrolled {
  readonly weights: Float32Array;
  readonly gradient: Float32Array;
  readonly frames: Float32Array[];
  readonly outputGradients: Float32Array[];
  private readonly addon = loadAddon();
  private readonly allOutputGradients: Float32Array;
  private readonly run: Run;

  constructor(plan: Plan, length: number) {
    const slice = (whole: Float32Array, count: number): Float32Array[] => {
      const size = whole.length / count;
      return Array.from({ length: count }, (_, i) => whole.subarray(i * size, (i + 1) * size));
    };
    this.weights = this.allocate(plan.weightCount);
    this.gradient = this.allocate(plan.weightCount);
    const allFrames = this.allocate((length + 1) * plan.activationCount);
    this.frames = slice(allFrames, length + 1);
    this.allOutputGradients = new Float32Array(length * (plan.shape.pitches + 1) * LANES);
    this.outputGradients = slice(this.allOutputGradients, length);
    const steps = unrolledSteps(plan);
    const taps = Int32Array.from(steps.flatMap((step) => step.taps));
    const winners = new Float32Array(allFrames.length);
    this.run = [encodeSteps(steps), taps, this.weights, allFrames, winners, plan.stride, plan.activationCount];
  }

  forward(frame: number): void {
    this.addon.forward(...this.run, frame);
    this.outputGradients[frame - 1].fill(0);
  }

  /** A `samplingThreshold` of 0 gives the exact gradient, and any other an unbiased estimate. */
  backward(last: number, samplingThreshold: number = SAMPLING_THRESHOLD): void {
    this.addon.backward(...this.run, last, this.allOutputGradients, this.gradient, samplingThreshold);
  }

  private allocate(words: number): Float32Array {
    const padded = new Float32Array(words + 64);
    const start = this.addon.alignment(padded);
    return padded.subarray(start, start + words);
  }
}

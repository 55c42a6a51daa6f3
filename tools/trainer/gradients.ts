// Backpropagation through time, in the native addon.
import { LANES } from '../../processor/kernel/constants';
import { SAMPLING_THRESHOLD, type Unrolled } from '../../processor/networks/gradients/batch';
import type { Plan, Step } from '../../processor/networks/plan';
import { loadAddon, type Run } from './addon';

/** In the order of `Kind` in gradients.cc. */
const KINDS: Record<Step['kind'], number> = { dense: 0, maxPool: 1, gatedUpdate: 2 };

function encodeSteps({ steps }: Plan): Int32Array {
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
    const taps = Int32Array.from(plan.steps.flatMap((step) => step.taps));
    this.run = [encodeSteps(plan), taps, this.weights, allFrames, plan.stride, plan.activationCount];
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

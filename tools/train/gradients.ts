// Backpropagation through time.
import { LANES } from '../../processor/kernel/kernel';
import type { Plan } from '../../processor/network/plan';
import { loadAddon, type Run } from './addon';

function encodeSteps({ steps }: Plan): Int32Array {
  let taps = 0;
  const fields = steps.flatMap((step) => {
    const kind = ['dense', 'pool', 'remember'].indexOf(step.kind);
    const firstTap = (taps += step.taps.length) - step.taps.length;
    return [
      kind,
      step.rows,
      step.source,
      step.target,
      step.width,
      firstTap,
      step.taps.length,
      +step.rectify,
      step.weights,
    ];
  });
  return Int32Array.from(fields);
}

/** A network unrolled over a fixed number of frames. */
export class Unrolled {
  readonly weights: Float32Array;
  readonly gradient: Float32Array;
  /** The activations of each frame. Frame 0 holds the state before the run. */
  readonly frames: Float32Array[];
  /** For each frame from 1 on, the loss's slope at its outputs: four for each pitch, then the shared four. */
  readonly slopes: Float32Array[];
  private readonly addon = loadAddon();
  private readonly allSlopes: Float32Array;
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
    this.allSlopes = new Float32Array(length * (plan.shape.pitches + 1) * LANES);
    this.slopes = slice(this.allSlopes, length);
    const taps = Int32Array.from(plan.steps.flatMap((step) => step.taps));
    this.run = [encodeSteps(plan), taps, this.weights, allFrames, plan.stride, plan.activationCount];
  }

  /** Works out a frame from its inputs and the frame before, and clears its slopes. */
  forward(frame: number): void {
    this.addon.forward(...this.run, frame);
    this.slopes[frame - 1].fill(0);
  }

  /** Adds to the gradient, for the frames up to `last`. It leaves their memories spoiled. */
  backward(last: number): void {
    this.addon.backward(...this.run, last, this.allSlopes, this.gradient);
  }

  private allocate(words: number): Float32Array {
    const spacious = new Float32Array(words + 64);
    const start = this.addon.alignment(spacious);
    return spacious.subarray(start, start + words);
  }
}

// Backpropagation through time, by way of the native addon in gradients.cc.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { LANES } from '../../processor/kernel/kernel';
import type { Plan } from '../../processor/network/plan';

type Run = [
  steps: Int32Array,
  taps: Int32Array,
  weights: Float32Array,
  frames: Float32Array,
  stride: number,
  size: number,
];

interface Addon {
  forward(...run: Run): void;
  backward(...run: [...Run, outputSlopes: Float32Array, gradient: Float32Array]): void;
  alignment(array: Float32Array): number;
}

const FLAGS = ['-std=c++20', '-O3', '-march=native', '-ffast-math', '-fPIC', '-shared'];
const PLATFORM_FLAGS = process.platform === 'darwin' ? ['-undefined', 'dynamic_lookup'] : [];
const PROCESSOR_FLAGS = process.arch === 'x64' ? ['-mprefer-vector-width=512'] : [];

function loadAddon(): Addon {
  const source = fileURLToPath(new URL('gradients.cc', import.meta.url));
  const binary = resolve(`.cache/gradients-${createHash('sha1').update(readFileSync(source)).digest('hex')}.node`);
  if (!existsSync(binary)) {
    mkdirSync(dirname(binary), { recursive: true });
    const headers = resolve(process.execPath, '../../include/node');
    const flags = [...FLAGS, ...PLATFORM_FLAGS, ...PROCESSOR_FLAGS, '-I', headers];
    execFileSync('c++', [...flags, source, '-o', binary], { stdio: 'inherit' });
  }
  return createRequire(import.meta.url)(binary) as Addon;
}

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

  forward(): void {
    this.addon.forward(...this.run);
    this.allSlopes.fill(0);
  }

  /** Adds to the gradient. It leaves the frames' memories spoiled. */
  backward(): void {
    this.addon.backward(...this.run, this.allSlopes, this.gradient);
  }

  private allocate(words: number): Float32Array {
    const spacious = new Float32Array(words + 64);
    const start = this.addon.alignment(spacious);
    return spacious.subarray(start, start + words);
  }
}

// The native addon in gradients.cc, compiled on first use.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export type Run = [
  steps: Int32Array,
  taps: Int32Array,
  weights: Float32Array,
  frames: Float32Array,
  winners: Float32Array,
  stride: number,
  size: number,
];

interface Addon {
  forward(...run: [...Run, frame: number]): void;
  backward(
    ...run: [
      ...Run,
      lastFrame: number,
      outputGradients: Float32Array,
      gradient: Float32Array,
      samplingThreshold: number,
    ]
  ): void;
  /** c += a × b, or aᵀ × b, where b and c are `width` wide. */
  product(a: Float32Array, b: Float32Array, c: Float32Array, width: number, isTransposed: 0 | 1): void;
  alignment(array: Float32Array): number;
}

const FLAGS = ['-std=c++20', '-O3', '-march=native', '-ffast-math', '-fPIC', '-shared'];
const PLATFORM_FLAGS = process.platform === 'darwin' ? ['-undefined', 'dynamic_lookup'] : [];
const PROCESSOR_FLAGS = process.arch === 'x64' ? ['-mprefer-vector-width=512'] : [];

export function loadAddon(): Addon {
  const [source, header] = ['gradients.cc', 'matrices.h'].map((name) => fileURLToPath(new URL(name, import.meta.url)));
  const hash = createHash('sha1').update(readFileSync(source)).update(readFileSync(header));
  const binary = resolve(`.cache/gradients-${hash.digest('hex')}.node`);
  if (!existsSync(binary)) {
    mkdirSync(dirname(binary), { recursive: true });
    const headers = resolve(process.execPath, '../../include/node');
    const flags = [...FLAGS, ...PLATFORM_FLAGS, ...PROCESSOR_FLAGS, '-I', headers];
    // Several processes may be compiling it at once.
    const draft = `${binary}.${process.pid}`;
    execFileSync('c++', [...flags, source, '-o', draft], { stdio: 'inherit' });
    renameSync(draft, binary);
  }
  return createRequire(import.meta.url)(binary) as Addon;
}

// Muon (Jordan et al. 2024): momentum, with each matrix's step made orthogonal.
import { LANES } from '../../processor/kernel/constants';
import type { Plan } from '../../processor/networks/plan';
import { loadAddon } from './addon';

const MOMENTUM = 0.93;
const WEIGHT_DECAY = 0.02;
/** The gradient's norm is clipped to this many times its recent mean. */
const CLIP_RATIO = 2;
/** The odd polynomial that pushes every singular value toward one, and how often it is applied. */
const NEWTON_SCHULZ = { linear: 3.4445, cubic: -4.775, quintic: 2.0315, rounds: 5 };

function normOf(values: Float32Array): number {
  let total = 1e-20;
  for (let i = 0; i < values.length; i++) total += values[i] * values[i];
  return Math.sqrt(total);
}

const addon = loadAddon();

/** a × b, or aᵀ × b, where b is `width` wide. */
function multiply(a: Float32Array, b: Float32Array, width: number, isTransposed: 0 | 1): Float32Array {
  const product = new Float32Array((a.length * width * width) / b.length);
  addon.product(a, b, product, width, isTransposed);
  return product;
}

function orthogonalise(matrix: Float32Array, width: number): Float32Array {
  const norm = normOf(matrix);
  let x: Float32Array = matrix.map((value) => value / norm);
  for (let round = 0; round < NEWTON_SCHULZ.rounds; round++) {
    const gram = multiply(x, x, width, 1);
    const factor = multiply(gram, gram, width, 0);
    for (let i = 0; i < factor.length; i++)
      factor[i] = NEWTON_SCHULZ.quintic * factor[i] + NEWTON_SCHULZ.cubic * gram[i];
    for (let i = 0; i < factor.length; i += width + 1) factor[i] += NEWTON_SCHULZ.linear;
    x = multiply(x, factor, width, 0);
  }
  return x;
}

export class Optimiser {
  private readonly velocity: Float32Array;
  private meanNorm = Infinity;

  constructor(private readonly plan: Plan) {
    this.velocity = new Float32Array(plan.weightCount);
  }

  /** Moves the weights against the gradient, which is overwritten. */
  step(weights: Float32Array, gradient: Float32Array, learningRate: number): void {
    const { velocity } = this;
    const norm = normOf(gradient);
    const clipped = Math.min(norm, CLIP_RATIO * this.meanNorm);
    this.meanNorm = Number.isFinite(this.meanNorm) ? 0.95 * this.meanNorm + 0.05 * clipped : norm;
    for (let i = 0; i < gradient.length; i++) {
      gradient[i] *= clipped / norm;
      velocity[i] = MOMENTUM * velocity[i] + gradient[i];
      gradient[i] += MOMENTUM * velocity[i];
    }
    for (const { kind, weights: first, taps, width } of this.plan.steps) {
      if (kind !== 'dense') continue;
      const direction = orthogonalise(gradient.subarray(first, first + taps.length * LANES * width), width);
      for (let i = 0; i < direction.length; i++) {
        weights[first + i] -= learningRate * (direction[i] + WEIGHT_DECAY * weights[first + i]);
      }
    }
  }
}

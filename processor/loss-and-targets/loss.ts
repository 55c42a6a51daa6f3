// The loss of one frame of the live network, and its gradient by the outputs.
import { clamp, sigmoid } from '../../util/math';
import { LANES } from '../kernel/constants';
import { AGE, AGE_UNIT, DEAD, HELD, LOWEST_PITCH, ONSET, PITCH_COUNT, SILENCE, SLURRED } from '../networks/live/shape';
import type { Plan } from '../networks/plan';
import { outputOf, SHARED_OUTPUTS, SILENT, type Target } from './targets';

const WEIGHTS = { age: 0.3, slur: 0.2, dead: 0.3 };
/** Logits are floored this far below the largest, which saves their `exp`. */
const LOGIT_FLOOR = -16;
const LEAST_WEIGHT = Math.exp(LOGIT_FLOOR);
/** The age has a Huber loss: quadratic up to this error, in units of `AGE_UNIT`, and linear beyond. */
const HUBER_DELTA = 0.1;

/** Returns the loss, and writes its gradient into one that is clear. */
export function frameLoss(plan: Plan, activations: Float32Array, gradient: Float32Array, target: Target): number {
  const { onset, isDead } = target;
  const binaryLoss = (logit: number, output: number, truth: boolean, weight: number): number => {
    gradient[output] = weight * (sigmoid(logit) - Number(truth));
    return -weight * Math.log(sigmoid(truth ? logit : -logit));
  };
  let loss = crossEntropy(plan, activations, gradient, target);
  if (isDead !== undefined)
    loss += binaryLoss(activations[plan.sharedOutputs + DEAD], SHARED_OUTPUTS + DEAD, isDead, WEIGHTS.dead);
  if (!onset) return loss;

  const outputs = plan.pitchOutputs + (onset.pitch - LOWEST_PITCH) * plan.stride;
  const error = activations[outputs + AGE] - onset.age / AGE_UNIT;
  const clipped = clamp(error / HUBER_DELTA, -1, 1);
  gradient[outputOf(onset.pitch, AGE)] = WEIGHTS.age * clipped;
  loss += WEIGHTS.age * clipped * (error - (HUBER_DELTA * clipped) / 2);
  return (
    loss + binaryLoss(activations[outputs + SLURRED], outputOf(onset.pitch, SLURRED), onset.isSlurred, WEIGHTS.slur)
  );
}

/** The cross-entropy of a softmax against a set of right outputs: −log of their total probability. */
function crossEntropy(
  { pitchOutputs, sharedOutputs, stride }: Plan,
  activations: Float32Array,
  gradient: Float32Array,
  { weight, right, tolerated = [], credit = 0 }: Target,
): number {
  let largest = (gradient[SILENT] = activations[sharedOutputs + SILENCE]);
  for (let row = 0; row < PITCH_COUNT; row++) {
    gradient[row * LANES + ONSET] = activations[pitchOutputs + row * stride + ONSET];
    gradient[row * LANES + HELD] = activations[pitchOutputs + row * stride + HELD];
    largest = Math.max(largest, gradient[row * LANES + ONSET], gradient[row * LANES + HELD]);
  }
  let total = 0;
  for (let i = 0; i <= SILENT; i += i % 2 ? LANES - 1 : 1) {
    const logit = gradient[i] - largest;
    total += gradient[i] = logit < LOGIT_FLOOR ? LEAST_WEIGHT : Math.exp(logit);
  }
  const massOf = (outputs: readonly number[]): number => outputs.reduce((sum, output) => sum + gradient[output], 0);
  const earned = massOf(right) + credit * massOf(tolerated);
  for (const output of right) gradient[output] *= 1 - total / earned;
  for (const output of tolerated) gradient[output] *= 1 - (credit * total) / earned;
  for (let i = 0; i <= SILENT; i++) gradient[i] *= weight / total;
  return weight * Math.log(total / earned);
}

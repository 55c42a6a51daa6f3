import { LANES } from '../../kernel/constants';
import type { Plan } from '../plan';
import { CLASS_COUNT, SILENCE } from './shape';

/** A class this far under the likeliest has a probability that no sum would notice. */
const NEGLIGIBLE = -16;
const LEAST = Math.exp(NEGLIGIBLE);

/** Writes the probability of each class, from the network's outputs. */
export function softmax(plan: Plan, activations: Float32Array, probabilities: Float64Array): void {
  const { pitchOutputs, sharedOutputs, stride } = plan;
  let largest = -Infinity;
  for (let first = 0; first < CLASS_COUNT; first += LANES) {
    const from = first < SILENCE ? pitchOutputs + (first / LANES) * stride : sharedOutputs;
    for (let i = 0; i < LANES; i++) largest = Math.max(largest, (probabilities[first + i] = activations[from + i]));
  }
  let total = 0;
  for (let i = 0; i < CLASS_COUNT; i++) {
    const logit = probabilities[i] - largest;
    total += probabilities[i] = logit > NEGLIGIBLE ? Math.exp(logit) : LEAST;
  }
  for (let i = 0; i < CLASS_COUNT; i++) probabilities[i] /= total;
}

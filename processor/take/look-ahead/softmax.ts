import { LANES } from '../../kernel/constants';
import { CLASS_COUNT, LOOK_AHEAD_PLAN, SILENCE } from './shape';

/** A class this far under the likeliest has a probability that no sum would notice. */
const NEGLIGIBLE = -20;

/** Writes the probability of each class, from the network's outputs. */
export function softmax(activations: Float32Array, probabilities: Float64Array): void {
  const { pitchOutputs, sharedOutputs, stride } = LOOK_AHEAD_PLAN;
  let largest = -Infinity;
  for (let first = 0; first < CLASS_COUNT; first += LANES) {
    const from = first < SILENCE ? pitchOutputs + (first / LANES) * stride : sharedOutputs;
    for (let i = 0; i < LANES; i++) largest = Math.max(largest, (probabilities[first + i] = activations[from + i]));
  }
  let total = 0;
  for (let i = 0; i < CLASS_COUNT; i++)
    total += probabilities[i] = Math.exp(Math.max(NEGLIGIBLE, probabilities[i] - largest));
  for (let i = 0; i < CLASS_COUNT; i++) probabilities[i] /= total;
}

// The look-ahead network's loss: the cross-entropy of one softmax, where a target may allow several classes.
import { CLASS_COUNT } from '../../../processor/networks/look-ahead/shape';
import { softmax } from '../../../processor/networks/look-ahead/softmax';
import type { Plan } from '../../../processor/networks/plan';
import type { Target } from './targets';

const probabilities = new Float64Array(CLASS_COUNT);

/** Returns the loss of a frame, and adds its gradient by the outputs to `gradient`. */
export function frameLoss(
  plan: Plan,
  activations: Float32Array,
  gradient: Float32Array,
  targets: readonly Target[],
): number {
  softmax(plan, activations, probabilities);
  let loss = 0;
  for (const { share, classes } of targets) {
    const allowed = classes.reduce((total, each) => total + probabilities[each], 0);
    loss -= share * Math.log(allowed);
    for (let i = 0; i < CLASS_COUNT; i++) gradient[i] += share * probabilities[i];
    for (const each of classes) gradient[each] -= (share * probabilities[each]) / allowed;
  }
  return loss;
}

// The network bank's loss: a weighted binary cross-entropy for each output of each key.
import { LANES } from '../../../processor/kernel/constants';
import { BANK_PLAN, KEY_COUNT, ONSET, SOUNDING } from '../../../processor/networks/bank/shape';
import { logitGradient, ONSET_WEIGHT, SOUNDING_WEIGHT } from '../../../processor/networks/bank/targets';
import { sigmoid } from '../../../util/math';

/** Returns the loss against a frame's `targets`, two for each key, and writes its gradient by the outputs. */
export function frameLoss(activations: Float32Array, gradient: Float32Array, targets: Float32Array): number {
  let loss = 0;
  for (let key = 0; key < KEY_COUNT; key++) {
    for (let output = ONSET; output <= SOUNDING; output++) {
      const logit = activations[BANK_PLAN.pitchOutputs + key * BANK_PLAN.stride + output];
      const target = targets[2 * key + output];
      const probability = sigmoid(logit);
      gradient[key * LANES + output] = logitGradient(output, probability, target);
      const missed = -Math.log(probability);
      const [ofTrue, ofFalse] = [target * missed, (1 - target) * (missed + logit)];
      loss += output === ONSET ? ONSET_WEIGHT * ofTrue + ofFalse : SOUNDING_WEIGHT * (ofTrue + ofFalse);
    }
  }
  return loss;
}

import { LEARNED_INPUTS, LEARNED_UNITS } from '../../../music/instrument';
import { BANK_PLAN, ONSET, SOUNDING } from './shape';

const { hidden, recurrent } = BANK_PLAN.shape;
/** Where the weights of the outputs begin, and then the biases of the keys. */
const OUTPUT_WEIGHTS = LEARNED_INPUTS * LEARNED_UNITS;
const BIASES = OUTPUT_WEIGHTS + 2 * LEARNED_UNITS;
/** A key whose two logits are both under this is not corrected. */
const NEGLIGIBLE_LOGIT = -8;
/** A key's hidden biases are trained on its examples alone, so their learning rate is this much higher. */
export const KEY_BIAS_RATE = 4;

/** A small network for each key of one instrument, which corrects the bank's logits. All share their weights but not their biases. */
export class LearnedStage {
  /** What is added to the bank's logits, at `ONSET` and `SOUNDING`. */
  readonly corrections = new Float32Array(2);
  private readonly inputs = new Float32Array(LEARNED_INPUTS);
  private readonly units = new Float32Array(LEARNED_UNITS);

  constructor(readonly weights: Float32Array) {}

  static isNegligible(activations: Float32Array, row: number): boolean {
    return (
      Math.max(
        activations[BANK_PLAN.pitchOutputs + row + ONSET],
        activations[BANK_PLAN.pitchOutputs + row + SOUNDING],
      ) < NEGLIGIBLE_LOGIT
    );
  }

  /** The stage's inputs for the key in `row`: the bank's embedding, and then the bank's own features. */
  static readInputs(activations: Float32Array, row: number, inputs: Float32Array): void {
    const { pitchEmbedding, pitchInputs, shape } = BANK_PLAN;
    for (let i = 0; i < recurrent + hidden; i++) inputs[i] = Math.min(4, activations[pitchEmbedding + row + i]);
    for (let i = 0; i < shape.pitchInputs; i++) inputs[recurrent + hidden + i] = activations[pitchInputs + row + i];
  }

  /** `key` counts from the instrument's lowest. */
  correct(activations: Float32Array, row: number, key: number): void {
    if (LearnedStage.isNegligible(activations, row)) return;
    LearnedStage.readInputs(activations, row, this.inputs);
    this.forward(this.inputs, key);
    for (let output = ONSET; output <= SOUNDING; output++)
      activations[BANK_PLAN.pitchOutputs + row + output] += this.corrections[output];
  }

  forward(inputs: Float32Array, key: number): void {
    const { weights, units, corrections } = this;
    const biases = BIASES + key * (LEARNED_UNITS + 2);
    for (let output = 0; output < 2; output++) corrections[output] = weights[biases + LEARNED_UNITS + output];
    for (let unit = 0; unit < units.length; unit++) {
      let total = weights[biases + unit];
      for (let i = 0, at = unit * inputs.length; i < inputs.length; i++) total += weights[at + i] * inputs[i];
      units[unit] = Math.max(0, total);
      for (let output = 0; output < 2; output++)
        corrections[output] += weights[OUTPUT_WEIGHTS + 2 * unit + output] * units[unit];
    }
  }

  /** One step of gradient descent after `forward`. `steps` is the gradient by the corrections, times the learning rate. */
  descend(inputs: Float32Array, key: number, steps: Float32Array): void {
    const { weights, units } = this;
    const biases = BIASES + key * (LEARNED_UNITS + 2);
    for (let output = 0; output < 2; output++) weights[biases + LEARNED_UNITS + output] -= steps[output];
    for (let unit = 0; unit < units.length; unit++) {
      if (units[unit] === 0) continue;
      let step = 0;
      for (let output = 0, at = OUTPUT_WEIGHTS + 2 * unit; output < 2; output++, at++) {
        step += steps[output] * weights[at];
        weights[at] -= steps[output] * units[unit];
      }
      weights[biases + unit] -= KEY_BIAS_RATE * step;
      for (let i = 0, at = unit * inputs.length; i < inputs.length; i++) weights[at + i] -= step * inputs[i];
    }
  }
}

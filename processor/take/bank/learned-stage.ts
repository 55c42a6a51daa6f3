import { LEARNED_INPUTS, LEARNED_UNITS } from '../../../music/instrument';
import { BANK_PLAN, ONSET, SOUNDING } from './shape';

const { hidden, memory } = BANK_PLAN.shape;
/** Where the weights of the outputs begin, and then the biases of the keys. */
const OUTPUT_WEIGHTS = LEARNED_INPUTS * LEARNED_UNITS;
const BIASES = OUTPUT_WEIGHTS + 2 * LEARNED_UNITS;
/** A key that the bank puts below these logits is not reconsidered. */
const HOPELESS = -8;

/** A small network for each key of one instrument, which amends the bank's answer. All share their weights but not their biases. */
export class LearnedStage {
  /** What is added to the bank's two logits. */
  readonly amendments = new Float32Array(2);
  private readonly inputs = new Float32Array(LEARNED_INPUTS);
  private readonly units = new Float32Array(LEARNED_UNITS);

  constructor(readonly weights: Float32Array) {}

  static isHopeless(activations: Float32Array, row: number): boolean {
    return (
      Math.max(
        activations[BANK_PLAN.pitchOutputs + row + ONSET],
        activations[BANK_PLAN.pitchOutputs + row + SOUNDING],
      ) < HOPELESS
    );
  }

  /** What the bank heard for the key in `row`, and what it made of that. */
  static gather(activations: Float32Array, row: number, inputs: Float32Array): void {
    const { pitchFeatures, pitchInputs, shape } = BANK_PLAN;
    for (let i = 0; i < memory + hidden; i++) inputs[i] = Math.min(4, activations[pitchFeatures + row + i]);
    for (let i = 0; i < shape.pitchInputs; i++) inputs[memory + hidden + i] = activations[pitchInputs + row + i];
  }

  /** `key` counts from the instrument's lowest. */
  amend(activations: Float32Array, row: number, key: number): void {
    if (LearnedStage.isHopeless(activations, row)) return;
    LearnedStage.gather(activations, row, this.inputs);
    this.forward(this.inputs, key);
    for (let output = ONSET; output <= SOUNDING; output++)
      activations[BANK_PLAN.pitchOutputs + row + output] += this.amendments[output];
  }

  forward(inputs: Float32Array, key: number): void {
    const { weights, units, amendments } = this;
    const biases = BIASES + key * (LEARNED_UNITS + 2);
    for (let output = 0; output < 2; output++) amendments[output] = weights[biases + LEARNED_UNITS + output];
    for (let unit = 0; unit < units.length; unit++) {
      let total = weights[biases + unit];
      for (let i = 0, at = unit * inputs.length; i < inputs.length; i++) total += weights[at + i] * inputs[i];
      units[unit] = Math.max(0, total);
      for (let output = 0; output < 2; output++)
        amendments[output] += weights[OUTPUT_WEIGHTS + 2 * unit + output] * units[unit];
    }
  }

  /** Moves the weights by `steps` against the slopes of the two amendments that `forward` last gave. */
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
      weights[biases + unit] -= 4 * step;
      for (let i = 0, at = unit * inputs.length; i < inputs.length; i++) weights[at + i] -= step * inputs[i];
    }
  }
}

// A network plan run in double precision, straight from the definition of each step.
import { clearActivations } from '../../processor/networks/plan';
import { sum } from '../../util/statistics';

const squash = (x) => x / Math.sqrt(1 + x * x);

const STEPS = {
  dense(values, { source, target, width, taps, relu, weights: first }, row, weights) {
    const sums = values.slice(source, source + width);
    for (let input = 0; input < 4 * taps.length; input++) {
      const value = values[row + taps[input >> 2] + (input & 3)];
      for (let unit = 0; unit < width; unit++) sums[unit] += value * weights[first + input * width + unit];
    }
    values.set(relu ? sums.map((sum) => Math.max(0, sum)) : sums, row + target);
  },
  maxPool(values, { source, target, width }, row) {
    for (let i = 0; i < width; i++)
      values[target + i] = Math.max(row > 0 ? values[target + i] : -Infinity, values[row + source + i]);
  },
  gatedUpdate(values, { source, target, width }, row) {
    for (let i = row; i < row + width; i++) {
      const gate = (1 + squash(values[source + i])) / 2;
      values[target + i] += gate * (squash(values[source + width + i]) - values[target + i]);
    }
  },
};

/** Advances `values`, a Float64Array of activations, by one frame. */
export function stepByDefinition(plan, weights, values) {
  for (const step of plan.steps)
    for (let row = 0; row < step.rows; row++) STEPS[step.kind](values, step, row * plan.stride, weights);
}

const addressesOf = (plan, ofPitch, pitchWidth, shared, sharedWidth) => [
  ...Array.from({ length: plan.shape.pitches * pitchWidth }, (_, i) => {
    return ofPitch + Math.floor(i / pitchWidth) * plan.stride + (i % pitchWidth);
  }),
  ...Array.from({ length: sharedWidth }, (_, i) => shared + i),
];

export const inputAddresses = (plan) =>
  addressesOf(plan, plan.pitchInputs, plan.shape.pitchInputs, plan.sharedInputs, plan.shape.sharedInputs);

/** In the order of the trainer's output gradients. */
export const outputAddresses = (plan) => addressesOf(plan, plan.pitchOutputs, 4, plan.sharedOutputs, 4);

/** All but the number of pitches. Its widths are no multiples of a wide vector, so it takes the loops' narrow paths. */
export const SMALL_SHAPE = {
  features: 1,
  pitchInputs: 8,
  sharedInputs: 4,
  hidden: 12,
  recurrent: 4,
  neighbours: [-2, 1],
  neighbourUnits: 4,
};

/** A loss that is a linear function of every frame's outputs. Each of `frames` is `{ inputs, coefficients }`. */
export function linearLoss(plan, frames) {
  const [inputsAt, outputsAt] = [inputAddresses(plan), outputAddresses(plan)];
  return {
    lossAt(weights) {
      const values = new Float64Array(plan.activationCount);
      clearActivations(plan, values);
      return sum(
        frames.map(({ inputs, coefficients }) => {
          inputsAt.forEach((at, i) => (values[at] = inputs[i]));
          stepByDefinition(plan, weights, values);
          return sum(outputsAt.map((at, i) => coefficients[i] * values[at]));
        }),
      );
    },
    /** Its gradient, as an unrolled network computes it. */
    gradientBy(network, samplingThreshold) {
      for (const frame of network.frames) clearActivations(plan, frame);
      frames.forEach(({ inputs, coefficients }, index) => {
        inputsAt.forEach((at, i) => (network.frames[index + 1][at] = inputs[i]));
        network.forward(index + 1);
        network.outputGradients[index].set(coefficients);
      });
      network.gradient.fill(0);
      network.backward(frames.length, samplingThreshold);
      return network.gradient.slice();
    },
  };
}

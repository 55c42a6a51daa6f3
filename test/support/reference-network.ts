// A network plan run in double precision, straight from the definition of each step.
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

// The product's backward pass, against central differences of the network's definition.
import { describe, expect, it } from 'vitest';
import { Backpropagation } from '../../../processor/networks/gradients/backpropagation';
import { planNetwork } from '../../../processor/networks/plan';
import { range } from '../../../util/arrays';
import { Random } from '../../../util/random';
import { inputAddresses, linearLoss, outputAddresses, SMALL_SHAPE } from '../../support/reference-network';

const EPSILON = 1e-6;
const plan = planNetwork({ ...SMALL_SHAPE, pitches: 4 });
const random = new Random(1);
const draw = (count, deviation) => range(1, count).map(() => random.bell(deviation));
const [inputsAt, outputsAt] = [inputAddresses(plan), outputAddresses(plan)];
const frames = range(1, 3).map(() => ({ inputs: draw(inputsAt.length, 1), coefficients: draw(outputsAt.length, 1) }));
const start = { shape: plan.shape, scale: 1024, values: draw(plan.weightCount, 200).map(Math.round) };
const { lossAt, gradientBy } = linearLoss(plan, frames);

describe.each(['fastest', 'typescript'])('with the %s engine, the gradient', (engine) => {
  const network = new Backpropagation(plan, start, frames.length, engine);
  const gradient = gradientBy(network, 0);

  // The forward pass rounds its inputs to 16 bits, which is what limits the match.
  it.each(plan.steps.filter(({ kind }) => kind === 'dense'))('is right to 2% for the layer at $weights', (step) => {
    const weights = Float64Array.from(network.weights);
    const indices = range(1, 40).map(() => step.weights + random.integer(0, 4 * step.taps.length * step.width - 1));
    const expected = indices.map((index) => {
      const [up, down] = [EPSILON, -EPSILON].map((change) => lossAt(weights.with(index, weights[index] + change)));
      return (up - down) / (2 * EPSILON);
    });
    const error = Math.hypot(...indices.map((index, i) => gradient[index] - expected[i]));
    expect(error).toBeLessThan(0.02 * Math.hypot(...expected));
  });
});

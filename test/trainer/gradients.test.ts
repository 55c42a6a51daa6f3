// Backpropagation through time, against central differences of the network's definition.
import { describe, expect, it } from 'vitest';
import { BANK_PLAN } from '../../processor/networks/bank/shape';
import { BASS_PLAN } from '../../processor/networks/live/shipped';
import { planNetwork } from '../../processor/networks/plan';
import { UnrolledNetwork } from '../../tools/trainer/gradients';
import { range } from '../../util/arrays';
import { Random } from '../../util/random';
import { sum } from '../../util/statistics';
import { inputAddresses, linearLoss, outputAddresses, SMALL_SHAPE } from '../support/reference-network';

const FRAMES = 4;
const EPSILON = 1e-6;
const SMALL_PLAN = planNetwork({ ...SMALL_SHAPE, pitches: 7 });

/** Random weights and inputs, and a loss that is a random linear function of every frame's outputs. */
function problemFor(plan, lossScale = 1) {
  const random = new Random(plan.weightCount);
  const draw = (count, deviation) => Float32Array.from(range(1, count), () => random.bell(deviation));
  const weights = new Float32Array(plan.weightCount);
  for (const step of plan.steps.filter(({ kind }) => kind === 'dense'))
    weights.set(draw(4 * step.taps.length * step.width, 1.5 / Math.sqrt(4 * step.taps.length)), step.weights);
  const [inputsAt, outputsAt] = [inputAddresses(plan), outputAddresses(plan)];
  const frames = range(1, FRAMES).map(() => ({
    inputs: draw(inputsAt.length, 1),
    coefficients: draw(outputsAt.length, lossScale),
  }));
  const network = new UnrolledNetwork(plan, FRAMES);
  network.weights.set(weights);
  const { lossAt, gradientBy } = linearLoss(plan, frames);
  const backpropagate = (samplingThreshold) => gradientBy(network, samplingThreshold);
  return { random, weights: Float64Array.from(weights), lossAt, backpropagate };
}

const normOf = (values) => Math.sqrt(sum(values.map((value) => value * value)));

describe.each([
  { name: 'a small network', plan: SMALL_PLAN, samples: 60 },
  { name: 'the bass network', plan: BASS_PLAN, samples: 8 },
  { name: 'the network bank', plan: BANK_PLAN, samples: 4 },
])('the gradient of $name', ({ plan, samples }) => {
  const { random, weights, lossAt, backpropagate } = problemFor(plan);
  const gradient = backpropagate(0);
  const layers = plan.steps.map((step, index) => ({ ...step, index })).filter(({ kind }) => kind === 'dense');

  it.each(layers)('is right to 0.1% in step $index', ({ weights: first, taps, width }) => {
    const count = 4 * taps.length * width;
    const own = gradient.subarray(first, first + count);
    // One direction moves all of the layer's weights, so that no wrong one can hide. The others move one each.
    const directions = [
      range(1, count).map(() => random.bell(1 / Math.sqrt(count))),
      ...range(1, samples).map(() => Object.assign(Array(count).fill(0), { [random.integer(0, count - 1)]: 1 })),
    ];
    for (const direction of directions) {
      const [up, down] = [EPSILON, -EPSILON].map((step) =>
        lossAt(weights.map((weight, i) => weight + step * (direction[i - first] ?? 0))),
      );
      const analytic = sum(direction.map((share, i) => share * own[i]));
      expect(Math.abs(analytic - (up - down) / (2 * EPSILON))).toBeLessThan((0.001 * normOf(own)) / Math.sqrt(count));
    }
  });
});

it('samples rows without bias: the error of the mean of n gradients falls as 1 / √n', () => {
  const { backpropagate } = problemFor(SMALL_PLAN, 0.02);
  const exact = backpropagate(0);
  const estimates = range(1, 1600).map(() => backpropagate());
  const errorOf = (estimate) => normOf(estimate.map((value, i) => value - exact[i]));
  const singleError = normOf(estimates.map(errorOf)) / 40;
  const mean = exact.map((_, i) => sum(estimates.map((estimate) => estimate[i])) / estimates.length);
  expect(Math.log2(errorOf(mean) / (singleError / 40))).toBeCloseTo(0, -0.3);
});

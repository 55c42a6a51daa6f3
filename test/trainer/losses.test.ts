// Each hand-written gradient of a loss, against central differences of that loss.
import { describe, expect, it } from 'vitest';
import { LEARNED_INPUTS, LEARNED_UNITS, learnedWeightCount } from '../../music/instrument';
import { frameLoss as bassLoss } from '../../processor/loss-and-targets/loss';
import { targetAt } from '../../processor/loss-and-targets/targets';
import { KEY_BIAS_RATE, LearnedStage } from '../../processor/networks/bank/learned-stage';
import { BANK_PLAN, KEY_COUNT } from '../../processor/networks/bank/shape';
import { AGE, LOWEST_PITCH } from '../../processor/networks/live/shape';
import { BASS_PLAN } from '../../processor/networks/live/shipped';
import SOLO_WEIGHTS from '../../processor/networks/look-ahead/solo.weights.json';
import { planNetwork } from '../../processor/networks/plan';
import { frameLoss as bankLoss } from '../../tools/trainer/bank/loss';
import { frameLoss as lookAheadLoss } from '../../tools/trainer/look-ahead/loss';
import { Targets } from '../../tools/trainer/look-ahead/targets';
import { range } from '../../util/arrays';
import { Random } from '../../util/random';
import { largest } from '../../util/statistics';
import { outputAddresses } from '../support/reference-network';

const EPSILON = 1e-6;
const SOLO_PLAN = planNetwork(SOLO_WEIGHTS.shape);

function randomValues(count, deviation) {
  const random = new Random(count);
  return Float64Array.from(range(1, count), () => random.bell(deviation));
}

function derivative(lossAt, values, index) {
  const [up, down] = [EPSILON, -EPSILON].map((step) => lossAt(values.with(index, values[index] + step)));
  return (up - down) / (2 * EPSILON);
}

/** `lossOf` takes the activations, and the gradient that it is to write. */
function largestError(plan, activations, lossOf) {
  const outputs = outputAddresses(plan);
  const gradient = new Float64Array(outputs.length);
  lossOf(activations, gradient);
  const lossAt = (values) => lossOf(values, new Float64Array(outputs.length));
  return largest(outputs.map((at, i) => Math.abs(gradient[i] - derivative(lossAt, activations, at))));
}

describe('the loss of the bass network', () => {
  const before = { kind: 'plucked', onset: 0.93, offset: 1, pitch: 40 };
  const plucked = { kind: 'plucked', onset: 1, offset: 1.2, pitch: 33 };
  const slurred = { ...plucked, kind: 'slurred', glide: 0.01 };
  const targetOf = (time, note) => (note ? targetAt([before, note], 1, time) : targetAt([], -1, time));

  // The plucked A is due at 1.0202 s, and the slurred one at 1.0229 s.
  it.each([
    ['before any note', 0.5, undefined],
    ['within the first period', 1.005, plucked],
    ['just before a note is due', 1.019, plucked],
    ['early in a slur', 1.005, slurred],
    ['when a note is due', 1.03, plucked],
    ['when a slur is due', 1.03, slurred],
    ['when an onset may pass for a held note', 1.07, plucked],
    ['in a held note', 1.15, plucked],
    ['just after the damping', 1.203, plucked],
    ['after a note', 1.3, plucked],
    ['on a passing fret', 1.03, { ...slurred, kind: 'passing' }],
    ['in a dead note', 1.04, { ...plucked, kind: 'dead' }],
    ['at an onset that is only roughly known', 1.022, { ...plucked, onsetTolerance: 0.008 }],
  ])('has the right gradient %s', (_, time, note) => {
    const lossOf = (values, gradient) => bassLoss(BASS_PLAN, values, gradient, targetOf(time, note));
    const activations = randomValues(BASS_PLAN.activationCount, 2);
    expect(largestError(BASS_PLAN, activations, lossOf)).toBeLessThan(1e-6);
    // An age that is nearly right, where its loss is quadratic.
    activations[BASS_PLAN.pitchOutputs + (33 - LOWEST_PITCH) * BASS_PLAN.stride + AGE] = (time - 1) / 0.03 - 0.08;
    expect(largestError(BASS_PLAN, activations, lossOf)).toBeLessThan(1e-6);
  });

  it('is 0.8 × ln 113 + 0.3 × ln 2 for a held note, when all 113 answers are equally likely, and so is a dead note', () => {
    const loss = bassLoss(
      BASS_PLAN,
      new Float64Array(BASS_PLAN.activationCount),
      new Float64Array(228),
      targetOf(1.15, plucked),
    );
    expect(loss).toBeCloseTo(0.8 * Math.log(113) + 0.3 * Math.log(2), 6);
  });
});

it('the loss of the network bank has the right gradient', () => {
  const targets = range(1, 2 * KEY_COUNT).map((i) => [0, 0.4, 1][i % 3]);
  const lossOf = (values, gradient) => bankLoss(values, gradient, targets);
  expect(largestError(BANK_PLAN, randomValues(BANK_PLAN.activationCount, 2), lossOf)).toBeLessThan(1e-6);
});

describe('the loss of the look-ahead network', () => {
  const targets = new Targets([{ kind: 'plucked', onset: 1, offset: 1.2, pitch: 33, offsetTolerance: 0.05 }]);
  const lossAt = (frame) => (values, gradient) => lookAheadLoss(SOLO_PLAN, values, gradient, targets.at(frame));

  it.each([
    ['in silence', 10],
    ['at the edge of an onset', 95],
    ['while a note may have ended', 114],
  ])('has the right gradient %s', (_, frame) => {
    expect(largestError(SOLO_PLAN, randomValues(SOLO_PLAN.activationCount, 2), lossAt(frame))).toBeLessThan(1e-6);
  });

  it('is ln 228 for a held note when all 228 classes are equally likely', () => {
    expect(lossAt(105)(new Float64Array(SOLO_PLAN.activationCount), new Float64Array(228))).toBeCloseTo(
      Math.log(228),
      6,
    );
  });
});

it('the learned stage steps against its gradient, and faster for a key’s hidden biases', () => {
  const [key, steps, inputs] = [1, [0.3, -0.7], randomValues(LEARNED_INPUTS, 1)];
  const weights = randomValues(learnedWeightCount({ lowest: 60, highest: 62 }), 0.1);
  const lossAt = (trial) => {
    const stage = new LearnedStage(trial);
    Object.assign(stage, { units: new Float64Array(LEARNED_UNITS), corrections: new Float64Array(2) }).forward(
      inputs,
      key,
    );
    return steps[0] * stage.corrections[0] + steps[1] * stage.corrections[1];
  };
  const stage = new LearnedStage(weights.slice());
  stage.forward(inputs, key);
  stage.descend(inputs, key, steps);
  const biases = (LEARNED_INPUTS + 2) * LEARNED_UNITS + key * (LEARNED_UNITS + 2);
  const errors = weights.map((weight, i) => {
    const rate = i >= biases && i < biases + LEARNED_UNITS ? KEY_BIAS_RATE : 1;
    return Math.abs(weight - stage.weights[i] - rate * derivative(lossAt, weights, i));
  });
  expect(largest(errors)).toBeLessThan(1e-6);
});

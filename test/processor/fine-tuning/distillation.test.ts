import { expect, it } from 'vitest';
import { DistilledExample } from '../../../processor/fine-tuning/distillation';
import { unknownLabel } from '../../../processor/loss-and-targets/scene';
import { SceneExample } from '../../../processor/loss-and-targets/scene-example';
import { Adam } from '../../../processor/networks/gradients/adam';
import { Backpropagation } from '../../../processor/networks/gradients/backpropagation';
import { Batches } from '../../../processor/networks/gradients/batch';
import { BASS_PLAN, BASS_WEIGHTS } from '../../../processor/networks/live/shipped';
import { render } from '../../support/signals';

const sound = render([{ at: 0.02, pitch: 40, length: 0.06 }], { rate: 12_000, tail: 0.01 });
const nudged = { ...BASS_WEIGHTS, values: BASS_WEIGHTS.values.map((value) => Math.round(0.9 * value)) };
const sizeOf = (gradient) => Math.sqrt(gradient.reduce((sum, each) => sum + each * each, 0));

function batchesOf(weights, label = unknownLabel(0, Infinity)) {
  const network = new Backpropagation(BASS_PLAN, weights, 40);
  const example = () =>
    new SceneExample(BASS_PLAN, { sound, labels: [label], earlier: [] }, { reference: 0, window: 4, start: 0 });
  return { network, batches: new Batches(network, 1, () => new DistilledExample(example())) };
}

it('asks nothing of the network that ships, where nothing is labelled', () =>
  expect(sizeOf(batchesOf(BASS_WEIGHTS).batches.next().gradient)).toBeLessThan(1e-3));

it('leads another network back to its answers', () => {
  const { network, batches } = batchesOf(nudged);
  const adam = new Adam(network.weights.length);
  const sizes = Array.from({ length: 30 }, (_, i) => {
    const { gradient } = batches.next();
    adam.step(network.weights, gradient, 0.002 * (1 - i / 30));
    network.commit();
    return sizeOf(gradient);
  });
  expect(sizes.at(-1)).toBeLessThan(sizes[0] / 2);
});

it('leaves alone the attack of a note that is held back', () => {
  const { batches } = batchesOf(nudged, { ...unknownLabel(0, Infinity), isHeldBack: true });
  expect(sizeOf(batches.next().gradient)).toBe(0);
});

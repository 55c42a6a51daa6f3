// A recipe leads to the same weights every time, and weights from another are refused.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { PitchNetwork } from '../../processor/networks/live/pitch-network';
import { planNetwork } from '../../processor/networks/plan';
import {
  checkBeginning,
  checkpointOf,
  heardIn,
  readCheckpoint,
  updatesOf,
  writeCheckpoint,
} from '../../tools/trainer/checkpoint';
import { fit } from '../../tools/trainer/fit';
import { NETWORKS } from '../../tools/trainer/networks';
import { checkSplits } from '../../tools/trainer/recipe';
import { SMALL_SHAPE } from '../support/reference-network';

const RECIPE = {
  shape: { ...SMALL_SHAPE, pitches: 3 },
  splits: { training: [{ name: 'a', span: [0, 0.5] }], validation: [{ name: 'a', span: [0.5, 1] }], report: [] },
  seed: 1,
  streams: 2,
  segmentFrames: 4,
  averagedUpdates: 10,
  stages: [
    { updates: 200, rates: [0.02, 0.02], shares: { slope: 1 } },
    { updates: 200, rates: [0.02, 0], shares: { slope: -1 } },
  ],
};
const { weightCount } = planNetwork(RECIPE.shape);
const after = (updates) => checkpointOf(RECIPE, updates, new Float32Array(weightCount).fill(0.25));
const withStage = (index, changes) => ({
  ...RECIPE,
  stages: RECIPE.stages.with(index, { ...RECIPE.stages[index], ...changes }),
});

describe('training', () => {
  /** The first shared output is to be the first shared input times the stage's slope. */
  const examples =
    ({ slope }, { sharedInputs, sharedOutputs }, random) =>
    () => ({
      isOver: false,
      writeInputs: (activations) => void (activations[sharedInputs + 1] = random.between(-1, 1)),
      loss(activations, gradient) {
        const error = activations[sharedOutputs] - slope * activations[sharedInputs + 1];
        gradient[gradient.length - 4] = error;
        return error * error;
      },
    });
  const pool = { size: 1, gather: (_, compute) => Promise.resolve([compute()]) };
  async function savesOf(recipe, start) {
    const saves = [];
    await fit({ recipe, examples, pool, save: (checkpoint, loss) => saves.push({ ...checkpoint, loss }) }, start);
    return saves;
  }

  it('saves after each stage, with its recipe, and learns what the stage asks for', async () => {
    const saves = await savesOf(RECIPE);
    const { shape, ...training } = RECIPE;
    expect(saves).toMatchObject([200, 400].map((updates) => ({ shape, training: { ...training, updates } })));
    const steady = { updates: 50, rates: [0, 0] };
    const lossOn = async (slope) =>
      (await savesOf({ ...RECIPE, stages: [...RECIPE.stages, { ...steady, shares: { slope } }] }, saves[1]))[0].loss;
    expect(await lossOn(-1)).toBeLessThan(0.01);
    // The mean of (2x)² for x between −1 and 1.
    expect(await lossOn(1)).toBeCloseTo(4 / 3, 0);
  });

  it('goes on from a checkpoint with the stages that are left', async () =>
    expect((await savesOf(RECIPE, after(200))).map(({ training }) => training.updates)).toEqual([400]));
});

describe('a checkpoint', () => {
  const folder = mkdtempSync(join(tmpdir(), 'lowdown-'));
  const path = join(folder, 'weights.json');
  afterAll(() => rmSync(folder, { recursive: true }));

  it('is read as it was written', () => {
    writeCheckpoint(path, after(100));
    expect(readCheckpoint(path)).toEqual(after(100));
  });

  it.each([
    ['no shape', { ...after(1), shape: undefined }, /does not give its shape/],
    ['too few values', { ...after(1), values: [1, 2] }, /it has 2 weights/],
  ])('with %s is refused', (_, content, message) => {
    writeFileSync(path, JSON.stringify(content));
    expect(() => readCheckpoint(path)).toThrow(message);
  });

  it.each([
    ['size', { ...RECIPE, shape: { ...RECIPE.shape, hidden: 16 } }, /12 as their "hidden", where 16/],
    ['features', { ...RECIPE, shape: { ...RECIPE.shape, features: 2 } }, /"features"/],
    ['neighbours', { ...RECIPE, shape: { ...RECIPE.shape, neighbours: [-1, 1] } }, /"neighbours"/],
    ['splits', { ...RECIPE, splits: { ...RECIPE.splits, training: [{ name: 'b' }] } }, /"splits"/],
    ['scenes', withStage(0, { shares: { slope: 2 } }), /"stages"/],
  ])('does not start a recipe with other %s', (_, recipe, message) =>
    expect(() => checkBeginning(after(100), recipe)).toThrow(message),
  );

  it('starts a recipe whose steady stage has become longer, or whose later stages differ', () => {
    expect(() => checkBeginning(after(100), withStage(0, { updates: 900 }))).not.toThrow();
    expect(() => checkBeginning(after(200), withStage(1, { rates: [0.01, 0] }))).not.toThrow();
    expect(() => checkBeginning(after(300), withStage(1, { updates: 900 }))).toThrow(/"stages"/);
  });

  it('tells what it has heard', () =>
    expect(heardIn(after(1), [{ name: 'a' }, { name: 'a', span: [0.5, 1] }, { name: 'b' }])).toEqual([{ name: 'a' }]));

  it('of another network does not run in the tracker', () =>
    expect(() => new PitchNetwork({ ...after(1), shape: { ...RECIPE.shape, features: 2 } })).toThrow(
      /3 as their "pitches", where 56/,
    ));
});

it.each(['live', 'solo', 'mix'])('ships the %s network as its recipe ends', (name) => {
  const { shape, ...recipe } = NETWORKS[name].recipe;
  const training = { ...recipe, updates: updatesOf(recipe) };
  expect(readCheckpoint(NETWORKS[name].path)).toMatchObject({ shape, training });
});

describe('the splits', () => {
  it('may not share a sound', () =>
    expect(() => checkSplits({ splits: { ...RECIPE.splits, report: [{ name: 'a', span: [0.4, 0.45] }] } })).toThrow(
      'a is in both the training and the report split',
    ));

  it.each(Object.keys(NETWORKS))('of the %s network are apart, and what ships has not heard its report', (name) => {
    const { recipe, path } = NETWORKS[name];
    expect(() => checkSplits(recipe)).not.toThrow();
    expect(heardIn(readCheckpoint(path), recipe.splits.report)).toEqual([]);
  });
});

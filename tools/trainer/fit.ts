// The training loop that all networks share: truncated backpropagation through time, on many examples at once.
import { LANES } from '../../processor/kernel/constants';
import { Batches, type Example } from '../../processor/networks/gradients/batch';
import { clearActivations, type Plan, planNetwork } from '../../processor/networks/plan';
import { Random } from '../../util/random';
import { sum } from '../../util/statistics';
import { type Checkpoint, checkpointOf, updatesOf } from './checkpoint';
import { UnrolledNetwork } from './gradients';
import { Optimiser } from './optimiser';
import type { Recipe } from './recipe';
import { RANK, type WorkerPool } from './worker-pool';

/** Makes the stream of examples for a stage. */
export type Examples<Shares> = (shares: Shares, plan: Plan, random: Random) => () => Example;

export interface Training<Shares> {
  readonly recipe: Recipe<Shares>;
  readonly examples: Examples<Shares>;
  readonly pool: WorkerPool;
  /** Called now and then with the mean loss since the last call, so that a run which is stopped can go on. */
  save(checkpoint: Checkpoint, loss: number): void;
}

const WARM_UP_UPDATES = 60;
const UPDATES_PER_SAVE = 500;

/** Each process has examples of its own, and a run that goes on from a checkpoint does not repeat the earlier ones. */
export function randomAt({ seed }: Recipe, update: number): Random {
  return new Random(seed + 101 * RANK + 10_007 * update);
}

function randomWeights(recipe: Recipe): Checkpoint {
  const [plan, random] = [planNetwork(recipe.shape), new Random(recipe.seed)];
  const weights = new Float32Array(plan.weightCount);
  for (const { weights: first, taps, width } of plan.steps) {
    const depth = taps.length * LANES;
    for (let i = first; i < first + depth * width; i++) weights[i] = random.bell(1 / Math.sqrt(depth));
  }
  return checkpointOf(recipe, 0, weights);
}

/** Trains from `start` to the end of the stage at `index`. */
async function fitStage<Shares>(training: Training<Shares>, index: number, start: Checkpoint): Promise<Checkpoint> {
  const { recipe, pool } = training;
  const { shares, rates, updates } = recipe.stages[index];
  const [first, last] = [start.training.updates, updatesOf({ stages: recipe.stages.slice(0, index + 1) })];
  if (first >= last) return start;
  const plan = planNetwork(recipe.shape);
  const network = new UnrolledNetwork(plan, recipe.segmentFrames);
  for (const frame of network.frames) clearActivations(plan, frame);
  const { weights } = network;
  const nextExample = training.examples(shares, plan, randomAt(recipe, first + 1));
  const batches = new Batches(network, Math.ceil(recipe.streams / pool.size), nextExample);
  if (RANK > 0) {
    await pool.serve(last - first, weights, () => batches.next());
    return checkpointOf(recipe, last, weights);
  }

  weights.set(start.values.map((value) => value / start.scale));
  const optimiser = new Optimiser(plan);
  const averaged = weights.slice();
  let [checkpoint, loss] = [start, 0];
  for (let update = first + 1; update <= last; update++) {
    const [own, ...others] = await pool.gather(weights, () => batches.next());
    for (const { gradient } of others) for (let i = 0; i < gradient.length; i++) own.gradient[i] += gradient[i];
    loss += sum([own, ...others].map((each) => each.loss / each.frames)) / pool.size;
    if (!Number.isFinite(loss)) throw new Error(`the loss is ${loss} at update ${update}: the last save is kept`);
    const rate = rates[1] + ((rates[0] - rates[1]) * (last - update)) / updates;
    optimiser.step(weights, own.gradient, rate * Math.min(1, (update - first) / WARM_UP_UPDATES));
    const speed = 1 / Math.min(recipe.averagedUpdates, 1 + update / 10);
    for (let i = 0; i < averaged.length; i++) averaged[i] += speed * (weights[i] - averaged[i]);
    if (update % UPDATES_PER_SAVE > 0 && update < last) continue;
    const count = update - checkpoint.training.updates;
    training.save((checkpoint = checkpointOf(recipe, update, averaged)), loss / count);
    loss = 0;
  }
  return checkpoint;
}

/** Follows the recipe to its end, from random weights or from a checkpoint on the way. */
export async function fit<Shares>(training: Training<Shares>, start?: Checkpoint): Promise<Checkpoint> {
  let checkpoint = start ?? randomWeights(training.recipe);
  for (const index of training.recipe.stages.keys()) checkpoint = await fitStage(training, index, checkpoint);
  return checkpoint;
}

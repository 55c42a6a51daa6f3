// The training loop that both networks share: truncated backpropagation through time, on many examples at once.
import { readFileSync, writeFileSync } from 'node:fs';
import { LANES } from '../../processor/kernel/constants';
import { Batches, type Example } from '../../processor/networks/gradients/batch';
import type { Weights } from '../../processor/networks/network';
import { clearActivations, type Plan } from '../../processor/networks/plan';
import type { Random } from '../../util/random';
import { sum } from '../../util/statistics';
import { UnrolledNetwork } from './gradients';
import { Optimiser } from './optimiser';
import { RANK, type WorkerPool } from './worker-pool';

export interface TrainingConfig {
  readonly plan: Plan;
  readonly updates: number;
  readonly pool: WorkerPool;
  /** The examples in a batch, over all processes, and the most frames that each adds to it. */
  readonly streams: number;
  readonly segmentFrames: number;
  readonly learningRate: number;
  readonly random: Random;
  /** A file of weights to go on from, in place of random ones. */
  readonly start?: string;
  /** The weights are written here at every report, so that a run which is stopped still leaves some. */
  readonly out: string;
  nextExample(): Example;
}

const STORED_SCALE = 1024;
const WARM_UP_UPDATES = 60;
/** The share of the run over which the learning rate falls to zero. */
const COOL_DOWN = 0.7;
const REPORTS = 20;
/** What is saved is the mean of about this many updates, which is as good as a short cool-down. */
const AVERAGED_UPDATES = 300;

function initialise({ plan, random, start }: TrainingConfig, weights: Float32Array): void {
  const stored = start && (JSON.parse(readFileSync(start, 'utf8')) as Weights);
  if (stored) return weights.set(stored.values.map((value) => value / stored.scale));
  for (const { weights: first, taps, width } of plan.steps) {
    const depth = taps.length * LANES;
    for (let i = first; i < first + depth * width; i++) weights[i] = random.bell(1 / Math.sqrt(depth));
  }
}

export async function fit(config: TrainingConfig): Promise<void> {
  const { plan, updates, pool } = config;
  const network = new UnrolledNetwork(plan, config.segmentFrames);
  for (const frame of network.frames) clearActivations(plan, frame);
  const batches = new Batches(network, Math.ceil(config.streams / pool.size), () => config.nextExample());
  if (RANK > 0) {
    return pool.serve((weights) => {
      network.weights.set(weights);
      return batches.next();
    });
  }

  const optimiser = new Optimiser(plan);
  initialise(config, network.weights);
  const reportEvery = Math.ceil(updates / REPORTS);
  const averaged = network.weights.slice();
  let loss = 0;
  for (let update = 1; update <= updates; update++) {
    const [own, ...others] = await pool.gather(network.weights, () => batches.next());
    for (const { gradient } of others) for (let i = 0; i < gradient.length; i++) own.gradient[i] += gradient[i];
    loss += sum([own, ...others].map((each) => each.loss / each.frames)) / (pool.size * reportEvery);
    if (!Number.isFinite(loss))
      throw new Error(`the loss is ${loss} at update ${update}: the weights last saved are kept`);
    const share = Math.min(1, update / WARM_UP_UPDATES, (1 - update / updates) / COOL_DOWN + 0.005);
    optimiser.step(network.weights, own.gradient, config.learningRate * share);
    const speed = 1 / Math.min(AVERAGED_UPDATES, 1 + update / 10);
    for (let i = 0; i < averaged.length; i++) averaged[i] += speed * (network.weights[i] - averaged[i]);
    if (update % reportEvery > 0 && update < updates) continue;
    save(config.out, averaged);
    console.log(`update ${update} of ${updates}: loss ${loss.toFixed(4)} after ${process.uptime().toFixed(0)} s`);
    loss = 0;
  }
  pool.close();
}

function save(path: string, weights: Float32Array): void {
  const stored: Weights = {
    scale: STORED_SCALE,
    values: Array.from(weights, (weight) => Math.round(weight * STORED_SCALE)),
  };
  writeFileSync(path, `${JSON.stringify(stored)}\n`);
}

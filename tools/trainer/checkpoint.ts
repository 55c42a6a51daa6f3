// A weights file as the trainer writes it: the weights, and how they came about.
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { planNetwork } from '../../processor/networks/plan';
import { checkShape, type Weights } from '../../processor/networks/weights';
import { sum } from '../../util/statistics';
import { messageOf } from '../../util/text';
import { overlap, type Recipe, type Selection } from './recipe';

export interface Checkpoint extends Weights {
  /** The recipe that was followed, and for how many updates of all its stages. */
  readonly training: Omit<Recipe, 'shape'> & { readonly updates: number };
}

const STORED_SCALE = 1024;

export function updatesOf({ stages }: Pick<Recipe, 'stages'>): number {
  return sum(stages.map(({ updates }) => updates));
}

export function checkpointOf({ shape, ...recipe }: Recipe, updates: number, weights: Float32Array): Checkpoint {
  const values = Array.from(weights, (weight) => Math.round(weight * STORED_SCALE) + 0);
  return { shape, training: { ...recipe, updates }, scale: STORED_SCALE, values };
}

export function writeCheckpoint(path: string, checkpoint: Checkpoint): void {
  writeFileSync(`${path}.draft`, `${JSON.stringify(checkpoint)}\n`);
  renameSync(`${path}.draft`, path);
}

export function readCheckpoint(path: string): Checkpoint {
  try {
    const checkpoint = JSON.parse(readFileSync(path, 'utf8')) as Partial<Checkpoint>;
    const { shape, training, values } = checkpoint;
    if (!shape || !training || !values) throw new Error('it does not give its shape, its training and its values');
    const { weightCount } = planNetwork(shape);
    if (values.length !== weightCount) throw new Error(`it has ${values.length} weights, and its shape ${weightCount}`);
    return checkpoint as Checkpoint;
  } catch (error) {
    throw new Error(`${path} is no checkpoint: ${messageOf(error)}`, { cause: error });
  }
}

/** Those of the selections that the weights were trained on. */
export function heardIn({ training }: Checkpoint, selections: readonly Selection[]): Selection[] {
  return selections.filter((selection) => training.splits.training.some((heard) => overlap(heard, selection)));
}

/** What the first `updates` of a recipe depend on. A stage at a steady rate may be made longer or shorter later. */
function beginningOf({ stages, ...rest }: Omit<Recipe, 'shape'>, updates: number): Record<string, unknown> {
  const begun = stages.flatMap((stage, i) => {
    const done = Math.min(stage.updates, updates - updatesOf({ stages: stages.slice(0, i) }));
    return done > 0 ? [stage.rates[0] === stage.rates[1] ? { ...stage, updates: done } : stage] : [];
  });
  return JSON.parse(JSON.stringify({ ...rest, stages: begun })) as Record<string, unknown>;
}

/** Throws unless the checkpoint lies on the way that the recipe describes. */
export function checkBeginning(checkpoint: Checkpoint, { shape, ...recipe }: Recipe): void {
  checkShape(checkpoint, shape);
  if (!('stages' in checkpoint.training)) throw new Error('the weights name no recipe to go on with');
  const { updates, ...followed } = checkpoint.training;
  const [found, needed] = [followed, recipe].map((each) => beginningOf(each, updates));
  const other = Object.keys(needed).find((name) => !isDeepStrictEqual(found[name], needed[name]));
  if (other) throw new Error(`the weights were trained with other "${other}" than the recipe has`);
}

// Trains a network by its recipe. See docs/training.md.
import { parseArgs } from 'node:util';
import { Field } from '../../util/field';
import { type Checkpoint, checkBeginning, readCheckpoint, updatesOf, writeCheckpoint } from './checkpoint';
import { fit, randomAt } from './fit';
import { networkName, NETWORKS } from './networks';
import { checkSplits } from './recipe';
import { WorkerPool } from './worker-pool';

const MOST_PROCESSES = 32;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    corpus: { type: 'string' },
    processes: { type: 'string', default: '1' },
    start: { type: 'string' },
    out: { type: 'string' },
  },
});
const { recipe, path, gather } = NETWORKS[networkName(positionals.at(0))];
if (!options.corpus) throw new Error('give the folder of recordings with --corpus');
checkSplits(recipe);
const start = options.start ? readCheckpoint(options.start) : undefined;
if (start) checkBeginning(start, recipe);

function save(checkpoint: Checkpoint, loss: number): void {
  writeCheckpoint(options.out ?? path, checkpoint);
  const progress = `${checkpoint.training.updates} of ${updatesOf(recipe)}`;
  console.log(`update ${progress}: loss ${loss.toFixed(4)} after ${process.uptime().toFixed(0)} s`);
}

const pool = new WorkerPool(new Field(Number(options.processes), '--processes').integer(1, MOST_PROCESSES));
const examples = await gather(options.corpus, recipe.splits.training, randomAt(recipe, 0));
await fit({ recipe, examples, pool, save }, start);
pool.close();

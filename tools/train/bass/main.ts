// Trains the network of the hybrid tracker. See docs/training.md.
import { parseArgs } from 'node:util';
import { Random } from '../../../processor/dsp/random';
import { BASS_PLAN } from '../../../processor/pitch/hybrid/shape';
import { fit } from '../fit';
import { RANK, WorkerPool } from '../worker-pool';
import { gatherBasses } from './basses';
import { BassExample } from './example';

const MOST_PROCESSES = 32;

const { values: options } = parseArgs({
  options: {
    corpus: { type: 'string' },
    'leave-out': { type: 'string', multiple: true, default: [] },
    updates: { type: 'string', default: '44000' },
    processes: { type: 'string', default: '2' },
    seed: { type: 'string', default: '1' },
    rate: { type: 'string', default: '0.012' },
    start: { type: 'string' },
    out: { type: 'string', default: 'processor/pitch/hybrid/bass.weights.json' },
  },
});
if (!options.corpus) throw new Error('give the folder of recordings with --corpus');

const pool = new WorkerPool(Number(options.processes));
// Every process has modelled basses of its own, as well as examples.
const random = new Random(MOST_PROCESSES * Number(options.seed) + RANK);
const basses = await gatherBasses(options.corpus, options['leave-out'], random);
if (RANK === 0) for (const [kind, { length }] of Object.entries({ ...basses })) console.log(`${length} ${kind} basses`);
await fit({
  plan: BASS_PLAN,
  updates: Number(options.updates),
  pool,
  streams: 32,
  segmentFrames: 64,
  learningRate: Number(options.rate),
  random,
  out: options.out,
  start: options.start,
  nextExample: () => new BassExample(basses, random.between(2.5, 6), random),
});

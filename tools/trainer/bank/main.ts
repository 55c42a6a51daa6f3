// Trains the network bank. See docs/training.md.
import { parseArgs } from 'node:util';
import { BANK_PLAN } from '../../../processor/networks/bank/shape';
import { Random } from '../../../util/random';
import { fit } from '../fit';
import { WorkerPool } from '../worker-pool';
import { BankExample } from './example';
import { gatherInstruments } from './instruments';

const SEGMENT_FRAMES = 32;

const { values: options } = parseArgs({
  options: {
    corpus: { type: 'string' },
    updates: { type: 'string', default: '7000' },
    seed: { type: 'string', default: '1' },
    rate: { type: 'string', default: '0.02' },
    start: { type: 'string' },
    out: { type: 'string', default: 'processor/networks/bank/bank.weights.json' },
  },
});
if (!options.corpus) throw new Error('give the folder of recordings with --corpus');

const random = new Random(Number(options.seed));
const groups = await gatherInstruments(options.corpus, random);
console.log(`instruments in each group: ${groups.map(({ sets }) => sets.length).join(', ')}`);
await fit({
  pool: new WorkerPool(1),
  plan: BANK_PLAN,
  updates: Number(options.updates),
  streams: 24,
  segmentFrames: SEGMENT_FRAMES,
  learningRate: Number(options.rate),
  start: options.start,
  random,
  out: options.out,
  nextExample: () => new BankExample(groups, SEGMENT_FRAMES * random.integer(8, 18), random),
});

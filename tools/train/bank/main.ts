// Trains the network bank. See docs/training.md.
import { parseArgs } from 'node:util';
import { Random } from '../../../processor/dsp/random';
import { BANK_PLAN } from '../../../processor/take/bank/shape';
import { Crew } from '../crew';
import { fit } from '../fit';
import { BankLesson } from './lesson';
import { gatherSections } from './voices';

const STRETCH = 32;

const { values: options } = parseArgs({
  options: {
    corpus: { type: 'string' },
    updates: { type: 'string', default: '7000' },
    seed: { type: 'string', default: '1' },
    rate: { type: 'string', default: '0.02' },
    start: { type: 'string' },
    out: { type: 'string', default: 'processor/take/bank/bank.weights.json' },
  },
});
if (!options.corpus) throw new Error('give the folder of recordings with --corpus');

const random = new Random(Number(options.seed));
const sections = await gatherSections(options.corpus, random);
console.log(`instruments in each section: ${sections.map(({ sets }) => sets.length).join(', ')}`);
await fit({
  crew: new Crew(1),
  plan: BANK_PLAN,
  updates: Number(options.updates),
  streams: 24,
  stretch: STRETCH,
  rate: Number(options.rate),
  start: options.start,
  random,
  out: options.out,
  nextLesson: () => new BankLesson(sections, STRETCH * random.integer(8, 18), random),
});

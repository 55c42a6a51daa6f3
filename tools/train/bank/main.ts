// Trains the network bank. See docs/training.md.
import { parseArgs } from 'node:util';
import { Random } from '../../../processor/dsp/random';
import { BANK_PLAN } from '../../../processor/take/bank/shape';
import { fit, saveWeights } from '../fit';
import { BankLesson } from './lesson';
import { gatherSections } from './voices';

const STRETCH = 32;

const { values: options } = parseArgs({
  options: {
    corpus: { type: 'string' },
    updates: { type: 'string', default: '9000' },
    seed: { type: 'string', default: '1' },
    out: { type: 'string', default: 'processor/take/bank/bank.weights.json' },
  },
});
if (!options.corpus) throw new Error('give the folder of recordings with --corpus');

const random = new Random(Number(options.seed));
const sections = await gatherSections(options.corpus, random);
console.log(`instruments in each section: ${sections.map(({ sets }) => sets.length).join(', ')}`);
const weights = fit({
  plan: BANK_PLAN,
  updates: Number(options.updates),
  streams: 48,
  stretch: STRETCH,
  rate: 0.02,
  random,
  nextLesson: () => new BankLesson(sections, STRETCH * random.integer(8, 18), random),
});
saveWeights(options.out, weights);

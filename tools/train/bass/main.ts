// Trains the network of the hybrid tracker. See docs/training.md.
import { parseArgs } from 'node:util';
import { Random } from '../../../processor/dsp/random';
import { BASS_PLAN } from '../../../processor/pitch/hybrid/shape';
import { fit } from '../fit';
import { gatherBasses } from './basses';
import { BassLesson } from './lesson';

const STRETCH = 64;

const { values: options } = parseArgs({
  options: {
    corpus: { type: 'string' },
    'leave-out': { type: 'string', multiple: true, default: [] },
    updates: { type: 'string', default: '12000' },
    seed: { type: 'string', default: '1' },
    rate: { type: 'string', default: '0.02' },
    start: { type: 'string' },
    out: { type: 'string', default: 'processor/pitch/hybrid/bass.weights.json' },
  },
});
if (!options.corpus) throw new Error('give the folder of recordings with --corpus');

const random = new Random(Number(options.seed));
const basses = await gatherBasses(options.corpus, options['leave-out'], random);
console.log(
  `${basses.recorded.length} recorded, ${basses.sampled.length} sampled, ${basses.modelled.length} modelled basses`,
);
fit({
  plan: BASS_PLAN,
  updates: Number(options.updates),
  streams: 32,
  stretch: STRETCH,
  rate: Number(options.rate),
  random,
  out: options.out,
  start: options.start,
  nextLesson: () => new BassLesson(basses, STRETCH * random.integer(10, 24), random),
});

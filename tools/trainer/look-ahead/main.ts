// Trains the look-ahead network, for a bass alone or with --mix for a song. See docs/training.md.
import { parseArgs } from 'node:util';
import { MIX_PLAN, SOLO_PLAN } from '../../../processor/networks/look-ahead/shape';
import { gatherBasses } from '../bass/basses';
import { fit } from '../fit';
import { randomOfProcess, SHARED_OPTIONS } from '../options';
import { reusing } from '../reuse';
import { WorkerPool } from '../worker-pool';
import { gatherBand } from './band';
import { withSustain } from './bass-part';
import { AnalysedScene, LookAheadExample } from './example';
import { mixScene, soloScene } from './scenes';

const SCENE_USES = 3;
/** They take about 2.5 GB. */
const SCENES_KEPT = 150;

const { values: options } = parseArgs({
  options: {
    ...SHARED_OPTIONS,
    mix: { type: 'boolean', default: false },
    updates: { type: 'string', default: '15000' },
    out: { type: 'string' },
  },
});
if (!options.corpus) throw new Error('give the folder of recordings with --corpus');

const plan = options.mix ? MIX_PLAN : SOLO_PLAN;
const pool = new WorkerPool(Number(options.processes));
const random = randomOfProcess(options.seed);
const basses = withSustain(await gatherBasses(options.corpus, options['leave-out'], random));
const sources = { basses, band: gatherBand() };

function newScene(): AnalysedScene {
  const tuning = random.bell(0.15);
  const scene = (options.mix ? mixScene : soloScene)(sources, random.between(3, 7), tuning, random);
  if (random.chance(0.5)) for (let i = 0; i < scene.sound.length; i++) scene.sound[i] = -scene.sound[i];
  // A take's tuning is an estimate, and its strings are not all in tune with each other.
  return new AnalysedScene(scene, tuning + random.bell(random.chance(0.75) ? 0.06 : 0.14), plan);
}

const nextScene = reusing(newScene, SCENE_USES, SCENES_KEPT, random);
await fit({
  plan,
  updates: Number(options.updates),
  pool,
  streams: 24,
  segmentFrames: 64,
  learningRate: Number(options.rate),
  random,
  out: options.out ?? `processor/networks/look-ahead/${options.mix ? 'mix' : 'solo'}.weights.json`,
  start: options.start,
  nextExample: () => new LookAheadExample(nextScene()),
});

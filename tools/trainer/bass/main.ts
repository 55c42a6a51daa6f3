// Trains the network of the hybrid tracker. See docs/training.md.
import { parseArgs } from 'node:util';
import { SceneExample } from '../../../processor/loss-and-targets/scene-example';
import { BASS_PLAN } from '../../../processor/networks/live/shape';
import { fit } from '../fit';
import { randomOfProcess, SHARED_OPTIONS } from '../options';
import { reusing } from '../reuse';
import { RANK, WorkerPool } from '../worker-pool';
import { gatherBasses } from './basses';
import { makeScene } from './scene';

const { values: options } = parseArgs({
  options: {
    ...SHARED_OPTIONS,
    updates: { type: 'string', default: '44000' },
    out: { type: 'string', default: 'processor/networks/live/bass.weights.json' },
  },
});
if (!options.corpus) throw new Error('give the folder of recordings with --corpus');

const pool = new WorkerPool(Number(options.processes));
const random = randomOfProcess(options.seed);
const basses = await gatherBasses(options.corpus, options['leave-out'], random);
if (RANK === 0) for (const [kind, { length }] of Object.entries({ ...basses })) console.log(`${kind}: ${length}`);

/** Making a scene costs half as much as training on it, so each is used a few times, with many others in between. */
const SCENE_USES = 3;
const SCENES_KEPT = 200;

/** Most examples begin after some notes have tuned the features. */
function newScene(): () => SceneExample {
  const start = random.chance(0.75) ? random.logBetween(0.5, 2.5) : 0;
  const reference = random.bell(0.15);
  const scene = makeScene(basses, start + random.between(3, 8), reference, start > 0, random);
  return () => {
    const window = random.chance(0.8) ? 4 : random.logBetween(2.5, 12);
    return new SceneExample(scene, { reference, start: start * random.between(0.5, 1), window });
  };
}

const nextScene = reusing(newScene, SCENE_USES, SCENES_KEPT, random);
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
  nextExample: () => nextScene()(),
});

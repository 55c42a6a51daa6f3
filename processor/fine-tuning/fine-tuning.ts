// Goes on training the network that ships, on one player's notes.
import type { Settings } from '../../music/parameters';
import { CONCERT_PITCH, pitchOf } from '../../music/pitch';
import { Random } from '../../util/random';
import type { Work } from '../../util/work';
import type { Scene } from '../loss-and-targets/scene';
import { SceneExample } from '../loss-and-targets/scene-example';
import { Adam } from '../networks/gradients/adam';
import { Backpropagation } from '../networks/gradients/backpropagation';
import { Batches } from '../networks/gradients/batch';
import { BASS_PLAN, BASS_WEIGHTS } from '../networks/live/shipped';
import { augmentedScene } from './augmentation';
import { DistilledExample } from './distillation';

const LEARNING_RATE = 0.0015;
/** The share of the way back to the weights that ship, at each update. */
const PULL = 0.005;
const STREAMS = 10;
const SEGMENT_FRAMES = 40;
const WARM_UP_UPDATES = 10;

export function* fineTune(playing: Scene, { referencePitch, window }: Settings, updates: number): Work<Float32Array> {
  const random = new Random(1);
  const network = new Backpropagation(BASS_PLAN, BASS_WEIGHTS, SEGMENT_FRAMES);
  const { weights } = network;
  const shipped = weights.slice();
  const adam = new Adam(weights.length);
  const reference = pitchOf(referencePitch) - pitchOf(CONCERT_PITCH);
  const batches = new Batches(network, STREAMS, () => {
    const start = random.chance(0.8) ? random.between(0.5, 1.5) : 0;
    return new DistilledExample(
      new SceneExample(BASS_PLAN, augmentedScene(playing, random), { reference, window, start }),
    );
  });
  for (let update = 1; update <= updates; update++) {
    const share = Math.min(update / WARM_UP_UPDATES, 1 - (update - 1) / updates);
    adam.step(weights, batches.next().gradient, share * LEARNING_RATE);
    for (let i = 0; i < weights.length; i++) weights[i] += share * PULL * (shipped[i] - weights[i]);
    network.commit();
    yield update / updates;
  }
  return weights;
}

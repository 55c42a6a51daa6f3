// Runs the look-ahead network over a recording.
import { CONCERT_PITCH, pitchOf } from '../../../music/pitch';
import type { Hertz } from '../../../music/units';
import type { Work } from '../../../util/work';
import { Heap } from '../../kernel/heap';
import { Network, type Weights } from '../network';
import type { Plan } from '../plan';
import { FEATURE_HEAP_WORDS, LookAheadFeatures } from './features';
import { Posteriors } from './posteriors';
import { CLASS_COUNT, MIX_PLAN, SOLO_PLAN } from './shape';
import { softmax } from './softmax';
import SOLO_WEIGHTS from './solo.weights.json';

const FRAMES_PER_REPORT = 64;

export type LookAheadNetwork = (samples: Float32Array, reference: Hertz) => Work<Posteriors>;

function* runLookAhead(samples: Float32Array, reference: Hertz, plan: Plan, weights: Weights): Work<Posteriors> {
  const heap = new Heap(plan.activationCount + plan.weightCount + FEATURE_HEAP_WORDS);
  const network = new Network(plan, heap, weights);
  const features = new LookAheadFeatures(heap, samples, pitchOf(reference) - pitchOf(CONCERT_PITCH));
  const posteriors = new Posteriors(features.frameCount);
  const classes = new Float64Array(CLASS_COUNT);
  for (let frame = features.frameCount - 1; frame >= 0; frame--) {
    features.write(frame, plan, network.address);
    network.step();
    softmax(plan, network.activations, classes);
    posteriors.record(frame, classes);
    if (frame % FRAMES_PER_REPORT === 0) yield 1 - frame / features.frameCount;
  }
  return posteriors;
}

export const soloNetwork: LookAheadNetwork = (samples, reference) =>
  runLookAhead(samples, reference, SOLO_PLAN, SOLO_WEIGHTS);

/** The weights for a song are large, and are loaded only when one is transcribed. */
export async function loadMixNetwork(): Promise<LookAheadNetwork> {
  const { default: weights } = await import('./mix.weights.json');
  return (samples, reference) => runLookAhead(samples, reference, MIX_PLAN, weights);
}

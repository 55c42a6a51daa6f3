// Runs the look-ahead network over a recording.
import { CONCERT_PITCH, pitchOf } from '../../../music/pitch';
import type { Hertz } from '../../../music/units';
import type { Work } from '../../../util/work';
import { Heap } from '../../kernel/heap';
import { Network } from '../network';
import { planFor, type Weights } from '../weights';
import { FEATURE_HEAP_WORDS, LookAheadFeatures } from './features';
import { Posteriors } from './posteriors';
import { CLASS_COUNT, LOOK_AHEAD_INTERFACE } from './shape';
import { softmax } from './softmax';
import SOLO_WEIGHTS from './solo.weights.json';

const FRAMES_PER_REPORT = 64;

/** It is given the probability of each class, which lasts only until the next frame. Frames come from the last. */
type FrameObserver = (frame: number, classes: Float64Array) => void;

export type LookAheadNetwork = (samples: Float32Array, reference: Hertz, observe?: FrameObserver) => Work<Posteriors>;

function* runLookAhead(
  samples: Float32Array,
  reference: Hertz,
  weights: Weights,
  observe?: FrameObserver,
): Work<Posteriors> {
  const plan = planFor(weights, LOOK_AHEAD_INTERFACE);
  const heap = new Heap(plan.activationCount + plan.weightCount + FEATURE_HEAP_WORDS);
  const network = new Network(plan, heap, weights);
  const features = new LookAheadFeatures(plan, heap, samples, pitchOf(reference) - pitchOf(CONCERT_PITCH));
  const posteriors = new Posteriors(features.frameCount);
  const classes = new Float64Array(CLASS_COUNT);
  for (let frame = features.frameCount - 1; frame >= 0; frame--) {
    features.write(frame, network.address);
    network.step();
    softmax(plan, network.activations, classes);
    posteriors.record(frame, classes);
    observe?.(frame, classes);
    if (frame % FRAMES_PER_REPORT === 0) yield 1 - frame / features.frameCount;
  }
  return posteriors;
}

export function lookAheadNetwork(weights: Weights): LookAheadNetwork {
  return (samples, reference, observe) => runLookAhead(samples, reference, weights, observe);
}

export const soloNetwork = lookAheadNetwork(SOLO_WEIGHTS);

/** The weights for a song are large, and are loaded only when one is transcribed. */
export async function loadMixNetwork(): Promise<LookAheadNetwork> {
  return lookAheadNetwork((await import('./mix.weights.json')).default);
}

// Runs the network bank over a recording.
import type { Work } from '../../../util/work';
import { Heap } from '../../kernel/heap';
import { Network } from '../network';
import type { Weights } from '../weights';
import BANK_WEIGHTS from './bank.weights.json';
import { BankFeatures, type Hints } from './features';
import { BANK_HEAP_WORDS, BANK_PLAN, FRAME } from './shape';

export function frameCountOf(samples: Float32Array): number {
  return Math.ceil(samples.length / FRAME);
}

/** `afterFrame` is given the network's activations, which last only until the next frame. */
export function* runBank(
  samples: Float32Array,
  hints: Hints,
  afterFrame: (frame: number, activations: Float32Array) => void,
  weights: Weights = BANK_WEIGHTS,
): Work<void> {
  const network = new Network(BANK_PLAN, new Heap(BANK_HEAP_WORDS), weights);
  const features = new BankFeatures(samples, hints);
  const frameCount = frameCountOf(samples);
  for (let frame = 0; frame < frameCount; frame++) {
    features.write(frame, network.activations);
    network.step();
    afterFrame(frame, network.activations);
    if (frame % 16 === 0) yield frame / frameCount;
  }
}

import { Heap } from '../../kernel/heap';
import { Network } from '../network';
import BASS_WEIGHTS from './bass.weights.json';
import { Features } from './features';
import { Probabilities } from './probabilities';
import { BASS_PLAN, HEAP_WORDS } from './shape';

/** The bass's network, with its features and the probabilities that it gives. */
export class PitchNetwork {
  readonly features: Features;
  readonly probabilities = new Probabilities();
  private readonly network: Network;

  constructor(heap: Heap = new Heap(HEAP_WORDS)) {
    this.network = new Network(BASS_PLAN, heap, BASS_WEIGHTS);
    this.features = new Features(heap, this.network.address);
  }

  /** Uses the weights of a learned bass, or with `undefined` those that ship. */
  load(weights: Int16Array | undefined): void {
    this.network.load(weights ?? BASS_WEIGHTS.values);
  }

  /** Runs one frame on the features as they stand. */
  infer(): void {
    this.features.write();
    this.network.step();
    this.probabilities.read(this.network.activations);
  }
}

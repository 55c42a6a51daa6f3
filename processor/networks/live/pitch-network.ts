import { type Engine, Heap } from '../../kernel/heap';
import { Network } from '../network';
import { planFor, type Weights } from '../weights';
import { Features } from './features';
import { Probabilities } from './probabilities';
import { heapWordsFor, LIVE_INTERFACE } from './shape';
import { BASS_WEIGHTS } from './shipped';

/** The bass's network, with its features and the probabilities that it gives. */
export class PitchNetwork {
  readonly features: Features;
  readonly probabilities = new Probabilities();
  private readonly network: Network;

  constructor(
    private readonly weights: Weights = BASS_WEIGHTS,
    engine?: Engine,
  ) {
    const plan = planFor(weights, LIVE_INTERFACE);
    const heap = new Heap(heapWordsFor(plan), engine);
    this.network = new Network(plan, heap, weights);
    this.features = new Features(plan, heap, this.network.address);
  }

  /** Uses the weights of a learned bass, or with `undefined` its own. */
  load(weights: Int16Array | undefined): void {
    this.network.load(weights ?? this.weights.values);
  }

  /** Runs one frame on the features as they stand. */
  infer(): void {
    this.features.write();
    this.network.step();
    this.probabilities.read(this.network.plan, this.network.activations);
  }
}

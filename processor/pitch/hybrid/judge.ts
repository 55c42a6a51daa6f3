import { Heap } from '../../kernel/heap';
import { Network } from '../../network/network';
import BASS_WEIGHTS from './bass.weights.json';
import { Evidence } from './evidence';
import { BASS_PLAN, HEAP_WORDS } from './shape';
import { Verdict } from './verdict';

/** The network, between its evidence and its verdict. */
export class Judge {
  readonly evidence: Evidence;
  readonly verdict = new Verdict();
  private readonly network: Network;

  constructor(heap: Heap = new Heap(HEAP_WORDS)) {
    this.network = new Network(BASS_PLAN, heap, BASS_WEIGHTS);
    this.evidence = new Evidence(heap, this.network.address);
  }

  /** Weighs the evidence as it stands. */
  weigh(): void {
    this.evidence.describe();
    this.network.step();
    this.verdict.read(this.network.activations);
  }
}

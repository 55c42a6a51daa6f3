import type { Pitch, Seconds } from '../../../music/units';
import { Heap } from '../../kernel/heap';
import { Network, type Weights } from '../../network/network';
import BASS_WEIGHTS from './bass.weights.json';
import { Evidence } from './evidence';
import { AGE, AGE_UNIT, BASS_PLAN, BEGUN, HEAP_WORDS, HELD, LOWEST_PITCH, PITCH_COUNT, SLURRED } from './shape';

/** A logit this far below the best has a chance of less than one in a million, and is not worked out. */
const HOPELESS = -14;

/** The network with its evidence: how likely it is, hop by hop, that each pitch has just begun or is being held. */
export class Judge {
  readonly evidence: Evidence;
  /** Probabilities by MIDI note number. With `silence`, they sum to 1. */
  readonly begun = new Float32Array(128);
  readonly held = new Float32Array(128);
  silence = 1;
  /** The pitch that is likeliest to sound. */
  favourite: Pitch = LOWEST_PITCH;
  private readonly network: Network;

  constructor(weights: Weights = BASS_WEIGHTS, heap: Heap = new Heap(HEAP_WORDS)) {
    this.network = new Network(BASS_PLAN, heap, weights);
    this.evidence = new Evidence(heap, this.network.address);
  }

  /** Weighs the evidence as it stands. */
  weigh(): void {
    const { begun, held } = this;
    const { activations } = this.network;
    const { pitchOutputs, sharedOutputs, stride } = BASS_PLAN;
    this.evidence.describe();
    this.network.step();

    let best = activations[sharedOutputs];
    for (let at = pitchOutputs; at < pitchOutputs + PITCH_COUNT * stride; at += stride) {
      best = Math.max(best, activations[at + BEGUN], activations[at + HELD]);
    }
    const silence = Math.exp(activations[sharedOutputs] - best);
    let total = silence;
    for (let pitch = LOWEST_PITCH, at = pitchOutputs; pitch < LOWEST_PITCH + PITCH_COUNT; pitch++, at += stride) {
      const begunLogit = activations[at + BEGUN] - best;
      const heldLogit = activations[at + HELD] - best;
      begun[pitch] = begunLogit < HOPELESS ? 0 : Math.exp(begunLogit);
      held[pitch] = heldLogit < HOPELESS ? 0 : Math.exp(heldLogit);
      total += begun[pitch] + held[pitch];
    }
    this.silence = silence / total;
    let favourite = LOWEST_PITCH;
    for (let pitch = LOWEST_PITCH; pitch < LOWEST_PITCH + PITCH_COUNT; pitch++) {
      begun[pitch] /= total;
      held[pitch] /= total;
      if (begun[pitch] + held[pitch] > begun[favourite] + held[favourite]) favourite = pitch;
    }
    this.favourite = favourite;
  }

  /** For a pitch that has just begun: how long ago that was. */
  ageOf(pitch: Pitch): Seconds {
    return AGE_UNIT * this.output(pitch, AGE);
  }

  /** For a pitch that has just begun: whether it came without a new attack. */
  isSlurred(pitch: Pitch): boolean {
    return this.output(pitch, SLURRED) > 0;
  }

  private output(pitch: Pitch, which: number): number {
    return this.network.activations[BASS_PLAN.pitchOutputs + (pitch - LOWEST_PITCH) * BASS_PLAN.stride + which];
  }
}

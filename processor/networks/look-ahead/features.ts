import type { Semitones } from '../../../music/units';
import type { Heap } from '../../kernel/heap';
import type { Address } from '../../kernel/loops';
import type { Plan } from '../plan';
import { BandLevels } from './band-levels';
import { Partials } from './partials';
import { Periodicity } from './periodicity';
import { FRAME, PERIODICITY_INPUTS } from './shape';

/** What the features need of the heap. */
export const FEATURE_HEAP_WORDS = 32_768;

/**
 * The look-ahead network's inputs. It reads a recording from its end to its start, so that at an onset its recurrent
 * state already holds the whole note, while these features show the 160 ms before it.
 */
export class LookAheadFeatures {
  readonly frameCount: number;
  private readonly periodicity: Periodicity;
  private readonly partials: Partials;
  private readonly bandLevels: BandLevels;

  /** `tuning` is how far the recording lies above A = 440 Hz. */
  constructor(
    private readonly plan: Plan,
    private readonly heap: Heap,
    samples: Float32Array,
    tuning: Semitones,
  ) {
    this.frameCount = Math.ceil(samples.length / FRAME);
    this.periodicity = new Periodicity(heap, samples, tuning, this.frameCount - 1);
    this.partials = new Partials(heap, samples, tuning);
    this.bandLevels = new BandLevels(samples);
  }

  /** `activations` is the address of the network's. Frames must come from the last to the first. */
  write(frame: number, activations: Address): void {
    const { pitchInputs, sharedInputs, stride } = this.plan;
    this.periodicity.write(frame, activations + pitchInputs, stride);
    this.partials.write(frame, activations + pitchInputs + PERIODICITY_INPUTS, stride);
    this.bandLevels.write(frame, this.heap.floats, activations + sharedInputs);
  }
}

import type { Semitones } from '../../../music/units';
import type { Plan } from '../../network/plan';
import { BandLevels } from './band-levels';
import { Partials } from './partials';
import { Periodicity } from './periodicity';
import { FRAME } from './shape';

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
  constructor(samples: Float32Array, tuning: Semitones) {
    this.frameCount = Math.ceil(samples.length / FRAME);
    this.periodicity = new Periodicity(samples, tuning, this.frameCount - 1);
    this.partials = new Partials(samples, tuning);
    this.bandLevels = new BandLevels(samples);
  }

  /** Frames must come from the last to the first. */
  write(frame: number, plan: Plan, activations: Float32Array): void {
    this.periodicity.write(frame, plan, activations);
    this.partials.write(frame, plan, activations);
    this.bandLevels.write(frame, plan, activations);
  }
}

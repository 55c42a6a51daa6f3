import { FAMILIES, type Family } from '../../../music/instrument';
import type { Hertz } from '../../../music/units';
import { BAND_COUNT } from '../../dsp/wide-bands';
import { BANK_PLAN, FEATURE_INTERVALS, FRAME_SECONDS, INPUTS_PER_BIN, KEY_COUNT, LOWEST_KEY } from './shape';
import { BIN_COUNT, BINS_PER_SEMITONE, LOWEST_BIN, Spectrogram } from './spectrogram';

/** What is known of a recording before it is analysed. */
export interface Hints {
  readonly family: Family;
  readonly isPolyphonic: boolean;
  readonly reference: Hertz;
}

/** Offsets in frames: to either side of an attack in the short transform and in the long one, and to the note's body. */
const NEAR = 2;
const CLEAR = 7;
const FAR = 15;
/** Levels are floored 65 dB under the loudest recent partial. That peak falls 4 dB a second. */
const DYNAMIC_RANGE = 15;
const PEAK_FALL = 0.9 * FRAME_SECONDS;
const LEVEL_SCALE = 2 / DYNAMIC_RANGE;
const CHANGE_SCALE = 0.4;
/** A peak is measured against the bins a semitone to either side. */
const PEAK_REACH = BINS_PER_SEMITONE;

/** The network bank's inputs: the spectrum before, at and after each frame, at the partials of every key. */
export class BankFeatures {
  private readonly spectrogram: Spectrogram;
  /** The inputs of each bin, and after them the zeros that stand for bins out of range. */
  private readonly bins = new Float32Array((BIN_COUNT + 1) * INPUTS_PER_BIN);
  private readonly sources: Int32Array;
  private loudest = -Infinity;

  constructor(
    samples: Float32Array,
    private readonly hints: Hints,
  ) {
    this.spectrogram = new Spectrogram(samples, hints.reference);
    this.sources = new Int32Array(KEY_COUNT * FEATURE_INTERVALS.length).map((_, i) => {
      const pitch =
        LOWEST_KEY + Math.floor(i / FEATURE_INTERVALS.length) + FEATURE_INTERVALS[i % FEATURE_INTERVALS.length];
      const bin = Math.round((pitch - LOWEST_BIN) * BINS_PER_SEMITONE);
      return (bin >= 0 && bin < BIN_COUNT ? bin : BIN_COUNT) * INPUTS_PER_BIN;
    });
    for (let frame = 0; frame < FAR; frame++)
      this.loudest = Math.max(this.loudest, this.spectrogram.column(frame).loudest);
  }

  /** Writes the network's inputs. Frames must come in order. */
  write(frame: number, activations: Float32Array): void {
    const { bins, sources } = this;
    this.loudest = Math.max(this.loudest - PEAK_FALL, this.spectrogram.column(frame + FAR).loudest);
    this.computeBins(frame);
    this.writeSharedInputs(frame, activations);
    for (let key = 0, point = 0; key < KEY_COUNT; key++) {
      let at = BANK_PLAN.pitchInputs + key * BANK_PLAN.stride;
      for (const end = point + FEATURE_INTERVALS.length; point < end; point++) {
        for (let i = sources[point], last = i + INPUTS_PER_BIN; i < last; i++) activations[at++] = bins[i];
      }
    }
  }

  private computeBins(frame: number): void {
    const { bins, spectrogram } = this;
    const floor = this.loudest - DYNAMIC_RANGE;
    const [before, after, later] = [-CLEAR, CLEAR, FAR].map((offset) => spectrogram.column(frame + offset).fine);
    const [earlier, now, next, settled] = [-NEAR, 0, NEAR, 2 * NEAR + 1].map(
      (offset) => spectrogram.column(frame + offset).quick,
    );
    for (let bin = 0, at = 0; bin < BIN_COUNT; bin++, at += INPUTS_PER_BIN) {
      const level = Math.max(floor, after[bin]);
      const current = Math.max(floor, now[bin]);
      const coming = Math.max(floor, next[bin]);
      const below = Math.max(floor, after[Math.max(0, bin - PEAK_REACH)]);
      const above = Math.max(floor, after[Math.min(BIN_COUNT - 1, bin + PEAK_REACH)]);
      bins[at] = LEVEL_SCALE * (level - floor) - 0.5;
      bins[at + 1] = CHANGE_SCALE * (level - (below + above) / 2);
      bins[at + 2] = (CHANGE_SCALE / 2) * (level - Math.max(floor, before[bin]));
      bins[at + 3] = CHANGE_SCALE * (Math.max(floor, later[bin]) - level);
      bins[at + 4] = LEVEL_SCALE * (current - floor) - 0.5;
      bins[at + 5] = CHANGE_SCALE * (current - Math.max(floor, earlier[bin]));
      bins[at + 6] = CHANGE_SCALE * (coming - current);
      bins[at + 7] = CHANGE_SCALE * (Math.max(floor, settled[bin]) - coming);
    }
  }

  private writeSharedInputs(frame: number, activations: Float32Array): void {
    const floor = this.loudest - DYNAMIC_RANGE;
    const [before, now, after] = [-NEAR, 0, NEAR].map((offset) => this.spectrogram.column(frame + offset).bands);
    let at = BANK_PLAN.sharedInputs;
    for (let band = 0; band < BAND_COUNT; band++) {
      const level = Math.max(floor, now[band]);
      activations[at++] = LEVEL_SCALE * (level - floor) - 1;
      activations[at++] = CHANGE_SCALE * (level - Math.max(floor, before[band]));
      activations[at++] = CHANGE_SCALE * (Math.max(floor, after[band]) - level);
    }
    for (const family of FAMILIES) activations[at++] = Number(family === this.hints.family);
    activations[at] = Number(this.hints.isPolyphonic);
  }
}

import type { Semitones } from '../../../music/units';
import { ANALYSIS_RATE } from '../../dsp/analysis-rate';
import { resample } from '../../dsp/resampler';
import type { Heap } from '../../kernel/heap';
import type { Address } from '../../kernel/loops';
import { PITCH_COUNT } from '../live/shape';
import { KEPT_FRAMES, LOW_RATE, POWER_FLOOR, SEMITONE_COUNT, SemitoneSpectrogram } from './semitone-spectrogram';
import { INPUTS_PER_PARTIAL, PARTIALS } from './shape';

/** Offsets in frames: to either side of an attack in the short transform, and clear of it in each transform. */
const NEAR = 2;
const BEYOND = 5;
const CLEAR = 7;
/** A jump in phase is measured over these many frames to either side, and fills the inputs from this one on. */
const JUMP_SPANS = [2, 3];
const JUMP_INPUTS = 12;
const QUICK_SIZE = 256;
/** These bring levels, and their changes, to about ±1. */
export const LEVEL_SCALE = 0.15;
export const CHANGE_SCALE = 0.4;
/** A peak is measured against the semitones this far to either side. */
const PEAK_REACH = 2;

/** 1 for a component on the semitone, falling to 0 as it lies farther off. */
function nearness(detuning: Semitones): number {
  return 1 / (1 + 4 * detuning * detuning);
}

/** The side of the semitone on which a component lies, greatest at a semitone's distance. */
function leaning(detuning: Semitones): number {
  return (2 * detuning) / (1 + detuning * detuning);
}

/** 0 for a partial whose phase advances evenly through three frames, and up to 2 for one that is begun afresh. */
function phaseBreak(before: Float64Array, now: Float64Array, after: Float64Array, bin: number): number {
  const re = 2 * bin;
  const im = re + 1;
  const outerRe = before[re] * after[re] - before[im] * after[im];
  const outerIm = before[re] * after[im] + before[im] * after[re];
  const power = now[re] * now[re] + now[im] * now[im];
  const agreement = outerRe * (now[re] * now[re] - now[im] * now[im]) + 2 * outerIm * now[re] * now[im];
  const size = power * Math.sqrt(outerRe * outerRe + outerIm * outerIm);
  return Math.sqrt((2 * Math.max(0, size - agreement)) / (size + POWER_FLOOR * POWER_FLOOR));
}

/** From −1 for a whole number of turns, to 1 for half a turn more. The root spreads out the small angles. */
function turned(turns: number): number {
  return 2 * Math.sqrt(2 * Math.abs(turns - Math.round(turns))) - 1;
}

function keptFrames(length: number): { frame: number; readonly values: Float32Array }[] {
  return Array.from({ length: KEPT_FRAMES }, () => ({ frame: NaN, values: new Float32Array(length) }));
}

/** The spectrum before, at and after each frame, at the partials of every pitch. */
export class Partials {
  /** Over 171 ms, which resolves the partials of low notes, and over 64 ms, which follows quick ones. */
  private readonly fine: SemitoneSpectrogram;
  private readonly quick: SemitoneSpectrogram;
  private readonly detunings = keptFrames(SEMITONE_COUNT);
  private readonly phases = keptFrames(QUICK_SIZE / 2);
  /** The inputs of each semitone, and after them zeros for the partials that lie higher. */
  private readonly address: Address;
  private readonly inputs: Float32Array;

  constructor(
    private readonly heap: Heap,
    samples: Float32Array,
    tuning: Semitones,
  ) {
    this.address = heap.allocate((PITCH_COUNT + Math.max(...PARTIALS)) * INPUTS_PER_PARTIAL);
    this.inputs = heap.floats.subarray(this.address);
    const low = resample(samples, ANALYSIS_RATE, LOW_RATE);
    this.fine = new SemitoneSpectrogram(low, tuning, 512, 512);
    this.quick = new SemitoneSpectrogram(low, tuning, 192, QUICK_SIZE);
  }

  /** Writes its inputs for each pitch, `stride` apart. */
  write(frame: number, inputs: Address, stride: number): void {
    const width = INPUTS_PER_PARTIAL;
    this.measure(frame);
    PARTIALS.forEach((interval, i) =>
      this.heap.loops.copyRows(PITCH_COUNT, this.address + interval * width, width, inputs + i * width, stride, width),
    );
  }

  private detuningsAt(frame: number): Float32Array {
    const kept = this.detunings[frame & (KEPT_FRAMES - 1)];
    if (kept.frame !== frame) this.fine.measureDetunings((kept.frame = frame), kept.values);
    return kept.values;
  }

  /** In turns, for each bin of the short transform. */
  private phasesAt(frame: number): Float32Array {
    const kept = this.phases[frame & (KEPT_FRAMES - 1)];
    if (kept.frame === frame) return kept.values;
    const { transform } = this.quick.column((kept.frame = frame));
    for (let bin = 0; bin < kept.values.length; bin++)
      kept.values[bin] = Math.atan2(transform[2 * bin + 1], transform[2 * bin]) / (2 * Math.PI);
    return kept.values;
  }

  private measure(frame: number): void {
    const { inputs, fine, quick } = this;
    const [after, before] = [CLEAR, -CLEAR].map((offset) => fine.column(frame + offset));
    const [settled, next, now, last, old] = [BEYOND, NEAR, 0, -NEAR, -BEYOND].map((offset) =>
      quick.column(frame + offset),
    );
    const [detunings, oldDetunings] = [CLEAR, -CLEAR].map((offset) => this.detuningsAt(frame + offset));
    for (let i = 0, at = 0; i < SEMITONE_COUNT; i++, at += INPUTS_PER_PARTIAL) {
      const level = after.levels[i];
      const below = after.levels[Math.max(0, i - PEAK_REACH)];
      const above = after.levels[Math.min(SEMITONE_COUNT - 1, i + PEAK_REACH)];
      // The frequency of what lies under the floor is noise.
      const isHeard = Math.min(1, level);
      const wasHeard = Math.min(1, before.levels[i]);
      inputs[at] = LEVEL_SCALE * level - 1;
      inputs[at + 1] = CHANGE_SCALE * (level - (below + above) / 2);
      inputs[at + 2] = 2 * isHeard * nearness(detunings[i]) - 0.5;
      inputs[at + 3] = isHeard * leaning(detunings[i]);
      inputs[at + 4] = (CHANGE_SCALE / 2) * (level - before.levels[i]);
      inputs[at + 5] = 2 * wasHeard * nearness(oldDetunings[i]) - 0.5;
      inputs[at + 6] = CHANGE_SCALE * (settled.levels[i] - level);
      inputs[at + 7] = CHANGE_SCALE * (settled.levels[i] - next.levels[i]);
      inputs[at + 8] = CHANGE_SCALE * (next.levels[i] - now.levels[i]);
      inputs[at + 9] = CHANGE_SCALE * (now.levels[i] - last.levels[i]);
      inputs[at + 10] = CHANGE_SCALE * (last.levels[i] - old.levels[i]);
      inputs[at + 11] = phaseBreak(last.transform, now.transform, next.transform, now.bins[i]) - 0.5;
    }
    JUMP_SPANS.forEach((span, i) => this.measureJumps(frame, span, JUMP_INPUTS + 2 * i));
  }

  /**
   * A repeated pluck begins a partial at a new phase and the same frequency, and a drum that is laid over it changes
   * neither. Two inputs give the jump in phase across `span` frames to either side, and the change in frequency.
   */
  private measureJumps(frame: number, span: number, first: number): void {
    const { inputs, quick } = this;
    const [a, b, c, d] = [-2, -1, 1, 2].map((spans) => this.phasesAt(frame + spans * span));
    const { bins } = quick.column(frame + span);
    for (let i = 0, at = first; i < SEMITONE_COUNT; i++, at += INPUTS_PER_PARTIAL) {
      const bin = bins[i];
      const [before, after] = [b[bin] - a[bin], d[bin] - c[bin]];
      inputs[at] = turned(c[bin] - b[bin] - before - after);
      inputs[at + 1] = turned(after - before);
    }
  }
}

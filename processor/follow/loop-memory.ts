import type { Samples } from '../../music/units';
import { ANALYSIS_RATE, samplesIn } from '../dsp/analysis-rate';
import { RULES } from './rules';

/** A loop jumps at a block's edge, so its length varies a little. Its end is noticed with more delay on some passes. */
const SAME = { length: samplesIn(0.015), end: samplesIn(0.1) };

/** Remembers the last jump, in the take's time, so that a loop's next one costs no wrong note. */
export class LoopMemory {
  end: Samples = 0.5;
  /** From the end back to the start. */
  length: Samples = 0.5;
  /** How many times in a row it has happened. */
  passes = 0;
  /** The audio has been before the end since the last jump. */
  private isAhead = false;

  record(end: Samples, length: Samples): void {
    const isSame =
      this.passes > 0 && Math.abs(length - this.length) < SAME.length && Math.abs(end - this.end) < SAME.end;
    this.passes = isSame ? this.passes + 1 : 1;
    this.end = isSame ? Math.min(end, this.end) : end;
    this.length = length;
    this.isAhead = false;
  }

  /** The audio is known to be the take up to `position`. */
  confirm(position: Samples): void {
    if (position < this.end) this.isAhead = true;
    else if (this.isAhead && position > this.end + RULES.loops.after * ANALYSIS_RATE) this.passes = 0;
  }

  /** After a stop or a seek. */
  interrupt(): void {
    this.isAhead = false;
  }

  isDueAt(position: Samples): boolean {
    return this.passes > 0 && this.isAhead && position > this.end - RULES.loops.before * ANALYSIS_RATE;
  }
}

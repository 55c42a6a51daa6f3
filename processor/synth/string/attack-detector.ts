import type { Hertz, Samples, Seconds } from '../../../music/units';
import { Biquad } from '../../dsp/biquad';

const CELL: Seconds = 0.0027;
/** In cells. The present one is compared with a little more than the longest period, which ends one cell before it. */
const CELLS = 14;
/** A pluck is brighter than a ringing string, even where it is no louder. */
const BRIGHT_BAND = { from: 1000 as Hertz, to: 5000 as Hertz };
/** The rises in the two bands that are an attack. */
const BROAD_RISE = 1.5;
const BRIGHT_RISE = 2.5;
/** The bright band is taken to have had at least this share of the level, so that its hiss makes no attacks. */
const BRIGHT_FLOOR = 0.01;

/** The peaks of a signal's last cells, in a ring buffer. */
class Peaks {
  present = 0;
  earlier = 0;
  private readonly cells = new Float64Array(CELLS);
  private next = 0;

  add(samples: Float32Array, from: number, until: number): void {
    let { present } = this;
    for (let i = from; i < until; i++) present = Math.max(present, Math.abs(samples[i]));
    this.present = present;
  }

  endCell(): void {
    const { cells } = this;
    let earlier = (cells[this.next] = 0);
    for (let i = 0; i < CELLS; i++) earlier = Math.max(earlier, cells[i]);
    cells[this.next] = this.present;
    this.next = (this.next + 1) % CELLS;
    this.earlier = earlier;
    this.present = 0;
  }
}

/** Hears a pluck in its first millisecond or two, as a peak that the period before it did not have. */
export class AttackDetector {
  /** For the last slice: 1 or more is an attack, and 0 or less no rise at all. */
  strength = 0.5;
  /** Nothing under this peak is an attack. */
  gate = 0.5;
  private readonly broad = new Peaks();
  private readonly bright = new Peaks();
  private readonly highPass: Biquad;
  private readonly lowPass: Biquad;
  private readonly filtered: Float32Array;
  private readonly cell: Samples;
  private filled: Samples = 0;

  constructor(rate: Hertz, longestSlice: Samples) {
    this.highPass = Biquad.highPass(rate, BRIGHT_BAND.from);
    this.lowPass = Biquad.lowPass(rate, Math.min(BRIGHT_BAND.to, 0.45 * rate));
    this.filtered = new Float32Array(longestSlice);
    this.cell = Math.floor(CELL * rate);
  }

  process(slice: Float32Array, length: Samples): void {
    const { broad, bright, filtered } = this;
    this.highPass.process(slice, filtered, length);
    this.lowPass.process(filtered, filtered, length);
    this.strength = 0;
    for (let from = 0; from < length;) {
      const until = Math.min(length, from + this.cell - this.filled);
      broad.add(slice, from, until);
      bright.add(filtered, from, until);
      if (broad.present > this.gate) this.compare();
      this.filled = (this.filled + until - from) % this.cell;
      from = until;
      if (this.filled > 0) return;
      broad.endCell();
      bright.endCell();
    }
  }

  private compare(): void {
    const { broad, bright } = this;
    const before = Math.max(broad.earlier, this.gate / BROAD_RISE);
    const louder = Math.log(broad.present / before) / Math.log(BROAD_RISE);
    const brighter = Math.log(bright.present / Math.max(bright.earlier, BRIGHT_FLOOR * before)) / Math.log(BRIGHT_RISE);
    this.strength = Math.max(this.strength, louder, brighter);
  }
}

// A stiff string as a sum of its modes, which a finger can catch while it still moves, and which can strike the frets.
import type { Hertz } from '../../../music/units';
import { ANALYSIS_RATE } from '../../../processor/dsp/analysis-rate';

const MOST_MODES = 48;
const HIGHEST_MODE: Hertz = 4000;
/** The pitch is that of this partial, which is about what a listener takes it for. */
const HEARD_PARTIAL = 4;

export interface StringState {
  readonly frequency: Hertz;
  /** The inharmonicity coefficient B. */
  readonly stiffness: number;
  /** How fast every mode dies, and how much faster for each kilohertz, in nepers a second. */
  readonly loss: number;
  readonly lossPerKilohertz: number;
}

/** A place on the string, as each mode's displacement there. */
export type Point = Float64Array;

/** `position` is a share of the sounding length, from the bridge. */
export function pointAt(position: number): Point {
  return new Float64Array(MOST_MODES).map((_, mode) => Math.sin((mode + 1) * Math.PI * position));
}

/** Forces are in units of the displacement that they give a mode in one sample. */
export class ModalString {
  private count = 0;
  private frequency: Hertz = 0;
  private now = new Float64Array(MOST_MODES);
  private before = new Float64Array(MOST_MODES);
  /** Each mode is a two-pole resonator. */
  private readonly feedback = new Float64Array(MOST_MODES);
  private readonly decay = new Float64Array(MOST_MODES);

  set({ frequency, stiffness, loss, lossPerKilohertz }: StringState): void {
    const base = frequency / Math.sqrt(1 + stiffness * HEARD_PARTIAL ** 2);
    let mode = 0;
    for (; mode < MOST_MODES; mode++) {
      const partial = base * (mode + 1) * Math.sqrt(1 + stiffness * (mode + 1) ** 2);
      if (partial > HIGHEST_MODE) break;
      const radius = 1 - (loss + (lossPerKilohertz * partial) / 1000) / ANALYSIS_RATE;
      this.feedback[mode] = 2 * radius * Math.cos((2 * Math.PI * partial) / ANALYSIS_RATE);
      this.decay[mode] = radius * radius;
    }
    this.now.fill(0, mode);
    this.before.fill(0, mode);
    this.count = mode;
    this.frequency = frequency;
  }

  /** Advances a sample, and returns how far the string has moved at the pickup. Forces then act on the new sample. */
  step(pickup: Point): number {
    const { now, before, feedback, decay, count } = this;
    let motion = 0;
    for (let mode = 0; mode < count; mode++) {
      motion += pickup[mode] * (now[mode] - before[mode]);
      before[mode] = feedback[mode] * now[mode] - decay[mode] * before[mode];
    }
    this.now = before;
    this.before = now;
    return motion;
  }

  /** The steady force that holds a point at a displacement of 1. */
  stiffnessAt(point: Point): number {
    let compliance = 0;
    for (let mode = 0; mode < this.count; mode++)
      compliance += point[mode] ** 2 / (1 - this.feedback[mode] + this.decay[mode]);
    return 1 / compliance;
  }

  push(point: Point, force: number): void {
    const { now, count } = this;
    for (let mode = 0; mode < count; mode++) now[mode] += force * point[mode];
  }

  /**
   * A finger that moves by `motion` a sample, and drags the string along. With a `grip` of 1 it takes up the most of a
   * wave. With much more it reflects waves, and the string sounds shorter.
   */
  drag(point: Point, grip: number, motion: number): void {
    const resistance = (8 * grip * this.frequency) / ANALYSIS_RATE;
    const slip = motion - this.sumAt(point, this.now) + this.sumAt(point, this.before);
    this.push(point, (resistance * slip) / (1 + (resistance * this.count) / 2));
  }

  /** A fret that lies `clearance` under the string. `hardness`, up to 1, is the share of an overlap that it undoes at once. */
  collide(point: Point, clearance: number, hardness: number): void {
    const overlap = -clearance - this.sumAt(point, this.now);
    if (overlap > 0) this.push(point, (2 * hardness * overlap) / this.count);
  }

  private sumAt(point: Point, modes: Float64Array): number {
    let total = 0;
    for (let mode = 0; mode < this.count; mode++) total += point[mode] * modes[mode];
    return total;
  }
}

import { MUTED } from '../../music/parameters';
import { type Decibels, toAmplitude } from '../../music/units';
import { clamp } from '../../util/math';

/** The most that the gain moves in a sample: from silence to full in about 5 ms. */
const STEP = 1 / 256;

/** A level control that moves without clicks, and at 0 dB changes no sample. */
export class Fader {
  /** The gain now, and the one that it is heading for. */
  private readonly gains = new Float64Array(2);
  private isFresh = true;

  set(level: Decibels): void {
    this.gains[1] = level <= MUTED ? 0 : toAmplitude(level);
    if (this.isFresh) this.gains[0] = this.gains[1];
  }

  /** Adds `sources` to `targets`, channel by channel. One source serves every target, and more are folded onto them. */
  add(
    sources: readonly Float32Array[],
    targets: readonly Float32Array[],
    start: number,
    end: number,
    sourceStart: number = start,
  ): void {
    const { gains } = this;
    const reach = STEP * (end - start);
    const change = clamp(gains[1] - gains[0], -reach, reach);
    const slope = change / (end - start);
    const from = gains[0];
    const count = sources.length > 0 && (from > 0 || change > 0) ? Math.max(sources.length, targets.length) : 0;
    const shift = sourceStart - start;
    for (let channel = 0; channel < count; channel++) {
      const source = sources[channel % sources.length];
      const target = targets[channel % targets.length];
      for (let i = start, gain = from; i < end; i++, gain += slope) target[i] += gain * source[i + shift];
    }
    gains[0] = Math.abs(change) < reach ? gains[1] : from + change;
    this.isFresh = false;
  }
}

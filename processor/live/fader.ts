import { MUTED } from '../../music/parameters';
import { type Decibels, toAmplitude } from '../../music/units';
import { clamp } from '../../util/math';

/** The most that the gain moves in a sample: from silence to full in about 10 ms. */
const STEP = 1 / 512;

/** A level control that moves without clicks, and at 0 dB changes no sample. */
export class Fader {
  private gain = 0;
  private targetGain = 0;
  private isFresh = true;

  set(level: Decibels): void {
    this.targetGain = level <= MUTED ? 0 : toAmplitude(level);
    if (this.isFresh) this.gain = this.targetGain;
  }

  /** Adds `sources` to `targets`, channel by channel. One source serves every target, and more are folded onto them. */
  add(
    sources: readonly Float32Array[],
    targets: readonly Float32Array[],
    start: number,
    end: number,
    sourceStart: number = start,
  ): void {
    const reach = STEP * (end - start);
    const change = clamp(this.targetGain - this.gain, -reach, reach);
    const slope = change / (end - start);
    const from = this.gain;
    const count = sources.length > 0 && (from > 0 || change > 0) ? Math.max(sources.length, targets.length) : 0;
    const shift = sourceStart - start;
    for (let channel = 0; channel < count; channel++) {
      const source = sources[channel % sources.length];
      const target = targets[channel % targets.length];
      for (let i = start, gain = from; i < end; i++, gain += slope) target[i] += gain * source[i + shift];
    }
    this.gain = Math.abs(change) < reach ? this.targetGain : from + change;
    this.isFresh = false;
  }
}

import { type Decibels, toAmplitude } from '../../music/units';
import { HOP, hopsIn } from './analysis-rate';

const HYSTERESIS: Decibels = 6;
/** The level is the peak of this much signal: more than the longest period, so that it does not ripple. */
const HOLD = hopsIn(0.04);

/** Opens when the level passes a threshold, and closes only well below it, so that a decay cannot chatter. */
export class Gate {
  isOpen = false;
  level = 0;
  private opensAt = 0;
  private closesAt = 0;
  private readonly peaks = new Float32Array(HOLD);
  private next = 0;

  setThreshold(threshold: Decibels): void {
    this.opensAt = toAmplitude(threshold);
    this.closesAt = toAmplitude(threshold - HYSTERESIS);
  }

  process(hop: Float32Array): void {
    const { peaks } = this;
    let level = 0;
    for (let i = 0; i < HOP; i++) level = Math.max(level, Math.abs(hop[i]));
    peaks[this.next] = level;
    this.next = (this.next + 1) % HOLD;
    for (let i = 0; i < HOLD; i++) level = Math.max(level, peaks[i]);
    this.level = level;
    this.isOpen = level > (this.isOpen ? this.closesAt : this.opensAt);
  }
}

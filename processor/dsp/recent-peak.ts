import type { Seconds } from '../../music/units';
import { HOP_SECONDS, hopsIn } from './analysis-rate';

/** A sound counts as sustained at the level that it still has after this long. */
const SUSTAIN = hopsIn(0.07);
/** A shorter one, such as the pop of a lead, is held for as long, and then forgotten at 145 dB a second. */
const TRANSIENT_DECAY = Math.exp(-HOP_SECONDS / 0.03);
/** Keeps ratios to the peak finite in digital silence. */
const LEAST_POWER = 1e-20;

/** A peak follower of power that remembers notes for long, and clicks only for a moment. */
export class RecentPeak {
  value = LEAST_POWER;
  private transient = 0;
  private sustained = 0;
  /** A ring buffer of the transient peak. */
  private readonly earlier = new Float64Array(SUSTAIN);
  private next = 0;
  private readonly decay: number;

  constructor(timeConstant: Seconds) {
    this.decay = Math.exp(-HOP_SECONDS / timeConstant);
  }

  /** Call for each hop. */
  update(power: number): void {
    this.transient = Math.max(power, TRANSIENT_DECAY * this.transient, LEAST_POWER);
    this.sustained = Math.max(Math.min(power, this.earlier[this.next]), this.decay * this.sustained, LEAST_POWER);
    this.earlier[this.next] = this.transient;
    this.next = (this.next + 1) % SUSTAIN;
    let value = this.sustained;
    for (let i = 0; i < SUSTAIN; i++) value = Math.max(value, this.earlier[i]);
    this.value = value;
  }
}

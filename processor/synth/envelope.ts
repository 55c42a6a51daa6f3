import type { Milliseconds, Seconds } from '../../music/units';

/** A decay, a release or a glide lasts this many time constants. */
export const TIME_CONSTANTS = 4;
/** A soft note that follows a loud one comes down to its own peak at this pace. */
const FALL: Milliseconds = 10;

/** A straight attack, and an exponential decay and release. It always goes on from where it is. */
export class Envelope {
  value = 0;
  attack: Milliseconds = 0.5;
  decay: Milliseconds = 0.5;
  /** As a share of the peak. */
  sustain = 0.5;
  release: Milliseconds = 0.5;
  peak = 0.5;
  /** How far `advance` goes. */
  duration: Seconds = 0.5;
  private stage: 'attack' | 'decay' | 'release' = 'release';

  trigger(): void {
    this.stage = 'attack';
  }

  end(): void {
    this.stage = 'release';
  }

  advance(): void {
    let time: Milliseconds = 1000 * this.duration;
    if (this.stage === 'attack') {
      const fullSwing = this.value > this.peak ? -FALL : this.attack;
      const moving = Math.min(time, (this.peak - this.value) * fullSwing);
      this.value += moving / fullSwing;
      if (moving === time) return;
      this.stage = 'decay';
      time -= moving;
    }
    const isHeld = this.stage === 'decay';
    const target = isHeld ? this.peak * this.sustain : 0;
    this.value =
      target + (this.value - target) * Math.exp((-TIME_CONSTANTS * time) / (isHeld ? this.decay : this.release));
  }
}

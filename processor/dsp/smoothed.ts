import type { Hertz, Samples, Seconds } from '../../music/units';

const TIME_CONSTANT: Seconds = 0.008;
/** Nearer than this, a value has arrived. */
const NEGLIGIBLE = 1e-5;

/** A control that moves toward its target, and never jumps. */
export class Smoothed {
  value = 0.5;
  target = 0.5;
  private readonly speed: number;

  constructor(rate: Hertz) {
    this.speed = 1 / (TIME_CONSTANT * rate);
  }

  advance(frames: Samples): void {
    const distance = this.target - this.value;
    if (Math.abs(distance) < NEGLIGIBLE) this.settle();
    else this.value += distance * Math.min(1, this.speed * frames);
  }

  settle(): void {
    this.value = this.target;
  }
}

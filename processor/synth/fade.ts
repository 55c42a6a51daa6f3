import type { Seconds } from '../../music/units';
import type { Step } from './step';

/** An S-shaped fade in or out. Two that run against each other add up to 1. */
export class Fade {
  gain = 0;
  private position = 0;

  constructor(
    private readonly step: Step,
    public rise: Seconds,
    private readonly fall: Seconds,
  ) {}

  jump(isIn: boolean): void {
    this.gain = this.position = isIn ? 1 : 0;
  }

  advance(isIn: boolean): void {
    const { duration } = this.step;
    const moved = this.position + (isIn ? duration / this.rise : -duration / this.fall);
    const position = (this.position = Math.max(0, Math.min(1, moved)));
    this.gain = position * position * (3 - 2 * position);
  }
}

import { clamp } from '../../music/units';
import type { Reporter } from './messages';

const PIECE = 16_384;

/** Records the input, and hands it to the main thread a piece at a time. */
export class Tape {
  private readonly recorded = { samples: new Float32Array(PIECE), length: 0, isLast: false };
  private readonly report = { recorded: this.recorded };
  private isRolling = false;
  /** Samples still to be passed over. Negative for a start in the past, which is made up with silence. */
  private wait = 0;

  constructor(private readonly reporter: Reporter) {}

  start(wait: number): void {
    this.isRolling = true;
    this.recorded.samples.fill(0);
    this.recorded.length = clamp(-wait, 0, PIECE - 1);
    this.wait = Math.max(0, wait);
  }

  stop(): void {
    this.isRolling = false;
    this.handOver();
  }

  hear(block: Float32Array, length: number): void {
    const { recorded } = this;
    if (!this.isRolling) return;
    for (let i = this.wait; i < length; i++) {
      recorded.samples[recorded.length++] = block[i];
      if (recorded.length === PIECE) this.handOver();
    }
    this.wait = Math.max(0, this.wait - length);
  }

  private handOver(): void {
    this.recorded.isLast = !this.isRolling;
    this.reporter.postMessage(this.report);
    this.recorded.length = 0;
  }
}

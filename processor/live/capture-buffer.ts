import type { Seconds } from '../../music/units';
import type { CapturedPiece, Report, Reporter } from './messages';

const PIECE = 4096;

/** Hands the input to the main thread a piece at a time. Where a take begins and ends within it is decided there. */
export class CaptureBuffer {
  private readonly recorded: CapturedPiece = {
    samples: new Float32Array(PIECE),
    length: 0,
    startedAt: 0,
    isLast: false,
  };
  private readonly report: Report;
  state: 'off' | 'armed' | 'rolling' = 'off';

  constructor(
    private readonly reporter: Reporter,
    kind: 'recorded' | 'heard',
  ) {
    this.report = { kind, piece: this.recorded };
  }

  arm(): void {
    this.state = 'armed';
    this.recorded.length = 0;
  }

  /** `time` is that of the next sample that is added. */
  roll(time: Seconds): void {
    this.state = 'rolling';
    this.recorded.startedAt = time;
  }

  stop(): void {
    this.state = 'off';
    this.handOver();
  }

  /** `mono` is the mix of the input. Its DC filter rings on after that `isSilent`, which would hide that the host has. */
  add(mono: Float32Array, length: number, isSilent: boolean): void {
    const { recorded } = this;
    if (this.state !== 'rolling') return;
    for (let i = 0; i < length; i++) {
      recorded.samples[recorded.length++] = isSilent ? 0 : mono[i];
      if (recorded.length === PIECE) this.handOver();
    }
  }

  private handOver(): void {
    this.recorded.isLast = this.state === 'off';
    this.reporter.postMessage(this.report);
    this.recorded.length = 0;
  }
}

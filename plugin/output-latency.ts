import type { Seconds } from '../music/units';

/** Firefox can freeze if `outputLatency` is read just as the stream starts, so it is left alone for this long. */
export const STREAM_SETTLING: Seconds = 0.3;

/** What the audio device adds on the way out. */
export class OutputLatency {
  private changedAt: Seconds;
  private reported: Seconds = 0;

  constructor(
    private readonly context: BaseAudioContext,
    signal: AbortSignal,
  ) {
    this.changedAt = context.currentTime;
    context.addEventListener('statechange', () => (this.changedAt = context.currentTime), { signal });
  }

  /** Until the stream has settled, it is the last that was read. */
  get seconds(): Seconds {
    const context = this.context as BaseAudioContext & Partial<AudioContext>;
    if (context.state === 'running' && context.currentTime - this.changedAt >= STREAM_SETTLING)
      this.reported = context.outputLatency ?? 0;
    return (context.baseLatency ?? 0) + this.reported;
  }
}

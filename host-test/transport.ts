import type { WamTransportEvent } from '@webaudiomodules/api';
import type { Milliseconds, Seconds } from '../music/units';

/** Each bar is announced this long before it begins. */
const LOOK_AHEAD: Seconds = 0.2;
const TICK: Milliseconds = 25;
const LOOPED_BARS = 4;

export interface Song {
  readonly bpm: number;
  readonly beats: number;
  readonly unit: number;
  /** Whether it goes back to the first bar after the fourth. */
  readonly isLooped: boolean;
}

/** A transport that sends an event at every bar line. `song` is read for each bar, so a change takes effect at the next. */
export class Transport {
  private timer: ReturnType<typeof setInterval> | undefined;
  private next = { bar: 0, time: 0 };
  private lastSent: Seconds | undefined;

  constructor(
    private readonly context: BaseAudioContext,
    private readonly song: () => Song,
    private readonly send: (event: Required<WamTransportEvent>) => void,
  ) {}

  get isPlaying(): boolean {
    return this.timer !== undefined;
  }

  /** Starts at a bar, counted from 0, or jumps there. */
  play(bar: number): void {
    // Standing at bar 0 first shows a plugin how this host counts.
    if (this.lastSent === undefined) this.announce(false, this.context.currentTime);
    this.next = { bar, time: this.context.currentTime + LOOK_AHEAD };
    this.timer ??= setInterval(() => this.tick(), TICK);
  }

  stop(): void {
    if (!this.isPlaying) return;
    clearInterval(this.timer);
    this.timer = undefined;
    this.announce(false, Math.max(this.lastSent ?? 0, this.context.currentTime));
  }

  private tick(): void {
    const { bar, time } = this.next;
    if (time > this.context.currentTime + LOOK_AHEAD) return;
    const { bpm, beats, unit, isLooped } = this.song();
    this.announce(true, time);
    this.next = { bar: isLooped && bar + 1 >= LOOPED_BARS ? 0 : bar + 1, time: time + (240 * beats) / unit / bpm };
  }

  private announce(playing: boolean, time: Seconds): void {
    const { bpm: tempo, beats: timeSigNumerator, unit: timeSigDenominator } = this.song();
    const data = {
      playing,
      tempo,
      timeSigNumerator,
      timeSigDenominator,
      currentBar: this.next.bar,
      currentBarStarted: time,
    };
    this.lastSent = time;
    this.send({ type: 'wam-transport', time, data });
  }
}

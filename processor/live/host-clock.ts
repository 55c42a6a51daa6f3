import type { Quarters, Seconds } from '../../music/units';

/** A WAM host's transport event. Its tempo counts quarter notes. */
export interface Transport {
  readonly playing: boolean;
  readonly tempo: number;
  readonly timeSigNumerator: number;
  readonly timeSigDenominator: number;
  readonly currentBar: number;
  readonly currentBarStarted: Seconds;
}

/** A host that is this near to where it was heading has not jumped. Some stamp their events no better. */
const JITTER: Seconds = 0.02;

/** Follows a host's position from its transport events, which give only a bar, when it began, and the tempo. */
export class HostClock {
  isPlaying = false;
  bpm = 120;
  barLength: Quarters = 4;
  bar = 0;
  /** When `bar` began, or would have at the present tempo. */
  barStarted: Seconds = 0;
  /** Where `bar` begins. A host does not say what it has jumped over, so those bars are taken to be `assumedBarLength`. */
  barPosition: Quarters = 0;
  assumedBarLength: Quarters = 4;
  private statedBarStarted: Seconds = NaN;
  private lowestBar = Infinity;

  get hasBarZero(): boolean {
    return this.lowestBar < 1;
  }

  /** The number of the song's first bar. WAM does not say, and a song is far more often started there than in its second. */
  get firstBar(): number {
    return this.lowestBar === 1 ? 1 : 0;
  }

  positionAt(time: Seconds): Quarters {
    return this.barPosition + ((time - this.barStarted) * this.bpm) / 60;
  }

  /** In bars, with the part of one that has passed. */
  barsAt(time: Seconds): number {
    return this.bar + (this.positionAt(time) - this.barPosition) / this.barLength;
  }

  /** Returns whether the host has started, stopped or jumped. What an event leaves out stays as it was. */
  update(transport: Transport, time: Seconds): boolean {
    const { playing, tempo, timeSigNumerator, timeSigDenominator, currentBar, currentBarStarted } = transport;
    const bpm = tempo > 0 && tempo < Infinity ? tempo : this.bpm;
    const statedLength = (4 * timeSigNumerator) / timeSigDenominator;
    const barLength = statedLength > 0 && statedLength < Infinity ? statedLength : this.barLength;
    const hasPosition = Number.isFinite(currentBar) && Number.isFinite(currentBarStarted);
    const bar = hasPosition ? currentBar : this.bar;
    const barPosition = this.barPosition + (bar - this.bar) * this.barLength;

    const expectedStart = this.barStarted + ((barPosition - this.barPosition) * 60) / this.bpm;
    const changesAt = Math.max(time, expectedStart);
    const startAtNewTempo = changesAt - ((changesAt - expectedStart) * this.bpm) / bpm;
    // After a change of tempo within a bar, some hosts give its true start, and others move it to suit the new tempo.
    const isRepeated = bar === this.bar && currentBarStarted === this.statedBarStarted;
    const isTrueStart = isRepeated || Math.abs(currentBarStarted - expectedStart) < JITTER;
    const isMoved = !isRepeated && Math.abs(currentBarStarted - startAtNewTempo) < JITTER;
    const isContinuous = this.isPlaying && playing && (!hasPosition || isTrueStart || isMoved);

    if (isContinuous) {
      this.barStarted = isMoved ? currentBarStarted : startAtNewTempo;
      this.barPosition = barPosition;
    } else {
      this.barStarted = hasPosition ? currentBarStarted : time;
      this.barPosition = bar * barLength;
      this.assumedBarLength = barLength;
    }
    this.isPlaying = playing;
    this.bpm = bpm;
    this.barLength = barLength;
    this.bar = bar;
    if (hasPosition) this.lowestBar = Math.min(this.lowestBar, bar);
    this.statedBarStarted = currentBarStarted;
    return !isContinuous;
  }
}

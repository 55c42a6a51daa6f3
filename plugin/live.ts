import type { LivePort, Reading, SentNote } from '../gui/ports';
import { NOTE_OFF } from '../music/midi';
import { PARAMETERS, type Settings } from '../music/parameters';
import { type Decibels, type Milliseconds, type Seconds, toDecibels } from '../music/units';
import { ANALYSIS_RATE } from '../processor/dsp/analysis-rate';
import { FEED } from '../processor/live/messages';
import { type Link, type SentMessage, wake } from './link';
import { outputLatencyOf } from './output-latency';
import { Store } from './store';

const REMEMBERED_NOTES = 128;
const LISTENING_TIME: Milliseconds = 2000;
/** The gate closes 6 dB under its setting, and must do so above the noise. */
const GATE_MARGIN: Decibels = 9;
const LOUDEST_NOISE: Decibels = -28;

function readingOf(feed: Float32Array): Reading {
  return {
    peak: feed[FEED.peak],
    level: feed[FEED.level],
    isGateOpen: feed[FEED.isGateOpen] > 0,
    pitch: feed[FEED.pitch],
    finePitch: feed[FEED.finePitch],
    curve: feed.subarray(FEED.curve, FEED.curve + feed[FEED.curveLength]),
    rate: ANALYSIS_RATE,
    period: feed[FEED.period],
    depth: feed[FEED.depth],
  };
}

/** The live tracker as the GUI sees it. */
export class Live implements LivePort {
  readonly settings: Store<Settings>;
  readonly notice: Store<string>;
  readonly notes = new Store<readonly SentNote[]>([]);
  readonly reading = new Store<Reading | undefined>(undefined, (isWatched) =>
    this.link.order({ kind: 'watch', isWatched }),
  );

  constructor(private readonly link: Link) {
    this.settings = link.settings;
    this.notice = link.notice;
    link.sent.subscribe(() => link.sent.value && this.remember(link.sent.value));
    link.report.subscribe(() => link.report.value.feed && this.reading.set(readingOf(link.report.value.feed)));
  }

  change(settings: Partial<Settings>): void {
    if (settings.synth) wake(this.link.context);
    this.link.change(settings);
  }

  notify(notice: string): void {
    this.notice.set(notice);
  }

  now(): Seconds {
    return this.link.context.currentTime;
  }

  deviceLatency(): Seconds | undefined {
    return outputLatencyOf(this.link.context);
  }

  panic(): void {
    this.link.order({ kind: 'panic' });
  }

  async learnGate(): Promise<void> {
    wake(this.link.context);
    const levels: number[] = [];
    const stop = this.reading.subscribe(() => levels.push(this.reading.value?.level ?? 0));
    await new Promise((resolve) => setTimeout(resolve, LISTENING_TIME));
    stop();
    const noise = toDecibels(Math.max(0, ...levels));
    if (levels.length === 0) this.notify('The gate is unchanged: the host’s audio is not running.');
    else if (noise > LOUDEST_NOISE)
      this.notify('The gate is unchanged: that was not silence. Mute the strings and try again.');
    else this.change({ gate: Math.max(PARAMETERS.gate.min, Math.ceil(noise + GATE_MARGIN)) });
  }

  private remember({ bytes: [status, pitch, velocity], time, latency }: SentMessage): void {
    const notes = this.notes.value;
    if (latency !== undefined)
      this.notes.set([
        ...notes.slice(1 - REMEMBERED_NOTES),
        { onset: time, offset: Infinity, pitch, velocity, latency },
      ]);
    else if ((status & 0xf0) === NOTE_OFF)
      this.notes.set(
        notes.map((note) => (note.pitch === pitch && note.offset > time ? { ...note, offset: time } : note)),
      );
  }
}

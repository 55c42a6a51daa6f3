import { type ReadonlySignal, signal } from '@preact/signals-core';
import type { LivePort, Reading, SentNote } from '../gui/ports';
import { NOTE_OFF } from '../music/midi';
import { PARAMETERS, type Settings } from '../music/parameters';
import { type Decibels, type Milliseconds, type Seconds, toDecibels } from '../music/units';
import { ANALYSIS_RATE } from '../processor/dsp/analysis-rate';
import { FEED, type ReportOf } from '../processor/live/messages';
import { outputLatencyOf } from './output-latency';
import { type PluginNode, wake } from './plugin-node';

const REMEMBERED_NOTES = 128;
const LISTENING_TIME: Milliseconds = 2000;
/** The gate closes 6 dB under its setting, and must do so above the noise. */
const GATE_MARGIN: Decibels = 9;
const LOUDEST_NOISE: Decibels = -28;

function readingOf(feed: Float32Array): Reading {
  return {
    peak: feed[FEED.peak],
    level: feed[FEED.level],
    outputPeak: feed[FEED.outputPeak],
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
  private readonly sentNotes = signal<readonly SentNote[]>([]);
  private readonly latest = signal<Reading | undefined>(undefined, {
    watched: () => this.node.send({ kind: 'watch', isWatched: true }),
    unwatched: () => this.node.send({ kind: 'watch', isWatched: false }),
  });
  private isFollowed = false;
  readonly settings: ReadonlySignal<Settings>;
  readonly notes: ReadonlySignal<readonly SentNote[]> = this.sentNotes;
  readonly reading: ReadonlySignal<Reading | undefined> = this.latest;

  constructor(private readonly node: PluginNode) {
    this.settings = node.settings;
    node.reports.on('midi', (message) => this.remember(message));
    node.reports.on('following', ({ following }) => (this.isFollowed = following.isFollowing));
    node.reports.on('feed', ({ values }) => (this.latest.value = readingOf(values)));
  }

  change(settings: Partial<Settings>): void {
    if (settings.synth) wake(this.node.context);
    this.node.change(settings);
  }

  now(): Seconds {
    return this.node.context.currentTime;
  }

  deviceLatency(): Seconds | undefined {
    return outputLatencyOf(this.node.context);
  }

  panic(): void {
    this.node.send({ kind: 'panic' });
  }

  async learnGate(): Promise<void> {
    const { context, notices } = this.node;
    wake(context);
    notices.withdraw('gate');
    const [stale, levels] = [this.reading.peek(), [] as number[]];
    const stop = this.reading.subscribe((reading) => reading && reading !== stale && levels.push(reading.level));
    await new Promise((resolve) => setTimeout(resolve, LISTENING_TIME));
    stop();
    const noise = toDecibels(Math.max(0, ...levels));
    if (levels.length === 0) notices.post('gate', 'The gate is unchanged: the host’s audio is not running.');
    else if (noise > LOUDEST_NOISE)
      notices.post('gate', 'The gate is unchanged: that was not silence. Mute the strings and try again.');
    else this.change({ gate: Math.max(PARAMETERS.gate.min, Math.ceil(noise + GATE_MARGIN)) });
  }

  private remember({ bytes: [status, pitch, velocity], time, latency }: ReportOf<'midi'>): void {
    const notes = this.notes.value;
    if (latency !== undefined)
      this.sentNotes.value = [
        ...notes.slice(1 - REMEMBERED_NOTES),
        { onset: time, offset: Infinity, pitch, velocity, latency, isFollowed: this.isFollowed },
      ];
    else if ((status & 0xf0) === NOTE_OFF)
      this.sentNotes.value = notes.map((note) =>
        note.pitch === pitch && note.offset > time ? { ...note, offset: time } : note,
      );
  }
}

import type { RecordingMode, TakeOptions, TaskState } from '../../gui/ports';
import { LONGEST_TAKE } from '../../music/limits';
import type { Seconds } from '../../music/units';
import type { CapturedPiece, ReportOf } from '../../processor/live/messages';
import type { Piece } from '../../score/piece';
import type { Placement } from '../../score/placement';
import { steadyTempo } from '../../score/time/tempo-map';
import { deferred } from '../../util/deferred';
import { outputLatencyOf } from '../output-latency';
import { type HostTransport, type PluginNode, wake } from '../plugin-node';
import { Capture, PRE_ROLL } from './capture';
import { HostTiming } from './host-timing';
import { barSeconds, startMetronome } from './metronome';
import type { Task } from './tasks';

export const RECORDING_NAME = 'Take.wav';

export interface Recorded {
  readonly wav: Blob;
  /** The tempo and bars, as far as the recording's clock gave them. */
  readonly notation: Pick<Piece, 'meter'> & Partial<Pick<Piece, 'tempo' | 'meterChanges'>>;
  readonly placement: Placement;
}

/** The clock that the recording follows, or is waiting for. */
type Phase =
  | { readonly kind: 'awaitingHost' | 'awaitingEither' | 'awaitingSound' | 'sound' }
  | { readonly kind: 'host'; readonly timing: HostTiming }
  | { readonly kind: 'metronome'; readonly downbeat: Seconds };

/** Time for a command to reach the audio thread. */
const LEAD: Seconds = 0.1;
/** A browser knows the output's latency only once the audio stream has run for a while. */
const STREAM_START: Seconds = 0.4;
/** A first note may be this far ahead of the host's start. */
const EARLY: Seconds = 0.05;
/** An amplitude above the hiss and hum of an open input: −46 dB. */
const PLAYING_LEVEL = 0.005;

/** One recording, from when it is armed. It keeps time by the host's transport, by the sound itself, or by the metronome. */
export class Recording {
  private phase: Phase = { kind: 'awaitingSound' };
  private readonly capture: Capture;
  private readonly armedAt: Seconds;
  /** The interface's input latency, by which the playing reaches the plugin late. */
  private readonly offset: Seconds;
  private hasNotes = false;
  private expectsHost = false;
  /** What the task shows, once the take has begun. */
  private shown: Extract<TaskState, { kind: 'recording' }> | undefined;
  private stopMetronome: (() => void) | undefined;

  constructor(
    private readonly node: PluginNode,
    private readonly task: Pick<Task, 'signal' | 'enter'>,
    private readonly options: TakeOptions,
    /** Is given what was played before the host started, and so is no part of the take. */
    private readonly onSetAside: (wav: Blob) => void,
  ) {
    this.capture = new Capture(node.context.sampleRate);
    this.armedAt = node.context.currentTime;
    this.offset = options.recordingOffset / 1000;
  }

  /** Resolves when the task is stopped, the host stops or the take is full; with nothing, if no sound was recorded. */
  async run(mode: RecordingMode): Promise<Recorded | undefined> {
    const { node, options } = this;
    const { promise: finished, resolve } = deferred();
    const onStop = (): void => (node.lifetime.aborted ? resolve() : node.send({ kind: 'stopRecording' }));
    const onRecorded = ({ piece }: ReportOf<'recorded'>): void => {
      this.receive(piece);
      if (piece.isLast) resolve();
    };
    const listening = new AbortController();
    node.reports.on('transport', () => node.transport.value && this.followHost(node.transport.value), listening.signal);
    node.reports.on('midi', ({ latency }) => (this.hasNotes ||= latency !== undefined), listening.signal);
    node.reports.on('recorded', onRecorded, listening.signal);
    this.task.signal.addEventListener('abort', onStop, { signal: listening.signal });
    wake(node.context);
    node.send({ kind: 'record' });
    const host = options.followsHost ? node.transport.value : undefined;
    this.expectsHost = host !== undefined;
    if (host) this.awaitHost(mode);
    else if (mode === 'metronome') this.startClicks();
    if (host?.clock.isPlaying) this.beginWithHost(host, this.armedAt);

    await finished;
    listening.abort();
    this.stopMetronome?.();
    return this.result();
  }

  /** A track may also sound while the transport stands still, and a capture then begins with that. */
  private awaitHost(mode: RecordingMode): void {
    this.phase = { kind: mode === 'capture' ? 'awaitingEither' : 'awaitingHost' };
    this.task.enter({ kind: 'armed', waitsFor: mode === 'capture' ? 'sound' : 'host' });
  }

  private startClicks(): void {
    const { bpm, meter, metronome, countIn } = this.options;
    const firstClick = this.armedAt + LEAD;
    const downbeat = countIn ? firstClick + barSeconds(bpm, meter) : metronome ? firstClick : this.armedAt;
    if (metronome || countIn)
      this.stopMetronome = startMetronome(this.node, bpm, meter, firstClick, metronome ? Infinity : downbeat);
    this.enter({ kind: 'metronome', downbeat }, downbeat);
  }

  private followHost(host: HostTransport): void {
    const { phase, capture } = this;
    if (phase.kind === 'host') {
      if (!host.hasJumped) return phase.timing.follow(host);
      if (host.clock.isPlaying && !capture.isOver)
        this.node.notices.post('recording', 'The host looped or jumped, so the take ends there.');
      return capture.endAt(Math.max(host.time, capture.now) + Math.max(0, this.offset));
    }
    // Some hosts send no transport until they play. By then, hiss on the input may already have begun the take.
    const isEmpty = !this.hasNotes || host.time - (capture.origin ?? Infinity) < PRE_ROLL;
    if (!host.clock.isPlaying || !this.options.followsHost || phase.kind === 'metronome') return;
    if (phase.kind === 'sound' && !isEmpty) {
      if (!this.expectsHost) return;
      const played = capture.finish();
      if (played) this.onSetAside(played);
    }
    this.beginWithHost(host, Math.max(host.time, this.armedAt));
  }

  private beginWithHost(host: HostTransport, from: Seconds): void {
    const timing = new HostTiming(host, from);
    this.capture.begin(timing.origin + this.offset, from - EARLY + this.offset);
    this.enter({ kind: 'host', timing }, Math.min(from, timing.origin));
  }

  private beginWithSound(from: Seconds): void {
    this.capture.begin(from);
    this.enter({ kind: 'sound' }, from);
  }

  private receive({ samples, length, startedAt, isLast }: CapturedPiece): void {
    const { capture, phase, options, node } = this;
    const firstSound = capture.add(samples.subarray(0, length), startedAt);
    if (phase.kind === 'awaitingSound' && firstSound !== undefined) this.beginWithSound(firstSound);
    if (
      phase.kind === 'awaitingEither' &&
      samples.subarray(0, length).some((sample) => Math.abs(sample) > PLAYING_LEVEL)
    )
      this.beginWithSound(Math.max(capture.soundingSince, capture.now - PRE_ROLL));
    // The player hears the clicks late by the output's latency, and plays late by as much.
    const isLatencyKnown = isLast || capture.now > startedAt + STREAM_START;
    if (phase.kind === 'metronome' && capture.origin === undefined && isLatencyKnown)
      capture.begin(phase.downbeat + this.offset + (this.stopMetronome ? (outputLatencyOf(node.context) ?? 0) : 0));

    const silentFor = this.phase.kind === 'sound' ? Math.floor(capture.silentFor) : 0;
    if (this.shown && silentFor !== this.shown.silentFor) this.task.enter((this.shown = { ...this.shown, silentFor }));
    const hasHostStopped = options.endsAfter > 0 && silentFor >= options.endsAfter;
    const isFull = capture.now - (capture.origin ?? Infinity) > LONGEST_TAKE - 60;
    if (!isLast && (hasHostStopped || isFull || capture.isOver)) node.send({ kind: 'stopRecording' });
  }

  private enter(phase: Phase, from: Seconds): void {
    this.phase = phase;
    this.task.enter((this.shown = { kind: 'recording', from, silentFor: 0 }));
  }

  private result(): Recorded | undefined {
    const { phase, capture } = this;
    const { meter, bpm, metronome } = this.options;
    const wav = capture.finish();
    if (!wav && capture.now > (capture.origin ?? Infinity))
      this.node.notices.post(
        'recording',
        'Nothing was recorded: the input was silent. Is the track armed and monitored?',
      );
    if (!wav) return undefined;
    if (phase.kind === 'host') return { wav, notation: phase.timing.notation, placement: phase.timing.placement };
    if (phase.kind !== 'metronome') return { wav, notation: { meter }, placement: { origin: 'sound', bar: 0 } };
    const known = metronome ? { tempo: steadyTempo(bpm) } : {};
    return { wav, notation: { meter, ...known }, placement: { origin: 'metronome', bar: 0, ...known } };
  }
}

import type { RecordingMode, TakeOptions, TakeState } from '../../gui/ports';
import { LONGEST_TAKE } from '../../music/limits';
import type { Seconds } from '../../music/units';
import type { CapturedPiece } from '../../processor/live/messages';
import type { Piece } from '../../score/piece';
import type { Placement } from '../../score/placement';
import { steadyTempo } from '../../score/time/tempo-map';
import { type HostTransport, type Link, wake } from '../link';
import { outputLatencyOf } from '../output-latency';
import type { Store } from '../store';
import { Capture, PRE_ROLL } from './capture';
import { HostTiming } from './host-timing';
import { barSeconds, startMetronome } from './metronome';

export interface Recorded {
  readonly wav: Blob;
  /** The tempo and bars, as far as the recording's clock gave them. */
  readonly notation: Pick<Piece, 'meter'> & Partial<Pick<Piece, 'tempo' | 'meterChanges'>>;
  readonly placement: Placement;
}

/** The clock that the recording follows, or is waiting for. */
type Phase =
  | { readonly kind: 'awaitingHost' | 'awaitingSound' | 'sound' }
  | { readonly kind: 'host'; readonly timing: HostTiming }
  | { readonly kind: 'metronome'; readonly downbeat: Seconds };

/** Time for an order to reach the audio thread. */
const LEAD: Seconds = 0.1;
/** A browser knows the output's latency only once the audio stream has run for a while. */
const STREAM_START: Seconds = 0.4;
/** A first note may be this far ahead of the host's start. */
const EARLY: Seconds = 0.05;

/** One recording, from when it is armed. It keeps time by the host's transport, by the sound itself, or by the metronome. */
export class Recording {
  private phase: Phase = { kind: 'awaitingSound' };
  private readonly capture: Capture;
  private readonly armedAt: Seconds;
  /** The interface's input latency, by which the playing reaches the plugin late. */
  private readonly offset: Seconds;
  private hasNotes = false;
  private stopMetronome: (() => void) | undefined;

  constructor(
    private readonly link: Link,
    private readonly state: Store<TakeState>,
    private readonly options: TakeOptions,
  ) {
    this.capture = new Capture(link.context.sampleRate);
    this.armedAt = link.context.currentTime;
    this.offset = options.recordingOffset / 1000;
  }

  /** Resolves when `stop` fires, the host stops or the take is full; with nothing, if no sound was recorded. */
  async run(mode: RecordingMode, stop: AbortSignal): Promise<Recorded | undefined> {
    const { link, options } = this;
    const { promise: finished, resolve } = deferred();
    const onStop = (): void => (link.lifetime.aborted ? resolve() : link.order({ kind: 'stopRecording' }));
    const subscriptions = [
      link.transport.subscribe(() => link.transport.value && this.followHost(link.transport.value)),
      link.sent.subscribe(() => (this.hasNotes ||= link.sent.value?.latency !== undefined)),
      link.report.subscribe(() => {
        const { recorded } = link.report.value;
        if (recorded) this.receive(recorded);
        if (recorded?.isLast) resolve();
      }),
    ];
    stop.addEventListener('abort', onStop);
    wake(link.context);
    link.order({ kind: 'record' });
    const host = options.followsHost ? link.transport.value : undefined;
    if (host) this.phase = { kind: 'awaitingHost' };
    else if (mode === 'metronome') this.startClicks();
    this.state.update({ waitsFor: host ? 'host' : 'sound', silentFor: 0 });
    if (host?.clock.isPlaying) this.beginWithHost(host, this.armedAt);

    await finished;
    for (const unsubscribe of subscriptions) unsubscribe();
    stop.removeEventListener('abort', onStop);
    this.stopMetronome?.();
    return link.lifetime.aborted ? undefined : this.result();
  }

  private startClicks(): void {
    const { bpm, meter, metronome, countIn } = this.options;
    const firstClick = this.armedAt + LEAD;
    const downbeat = countIn ? firstClick + barSeconds(bpm, meter) : metronome ? firstClick : this.armedAt;
    if (metronome || countIn)
      this.stopMetronome = startMetronome(this.link, bpm, meter, firstClick, metronome ? Infinity : downbeat);
    this.enter({ kind: 'metronome', downbeat }, downbeat);
  }

  private followHost(host: HostTransport): void {
    const { phase, capture } = this;
    if (phase.kind === 'host') {
      if (!host.hasJumped) return phase.timing.follow(host);
      if (host.clock.isPlaying && !capture.isOver)
        this.link.notice.set('The host looped or jumped, so the take ends there.');
      return capture.endAt(Math.max(host.time, capture.now) + Math.max(0, this.offset));
    }
    // Some hosts send no transport until they play. By then, hiss on the input may already have begun the take.
    const isEmpty = !this.hasNotes || host.time - (capture.origin ?? Infinity) < PRE_ROLL;
    if (
      host.clock.isPlaying &&
      this.options.followsHost &&
      phase.kind !== 'metronome' &&
      (phase.kind !== 'sound' || isEmpty)
    )
      this.beginWithHost(host, Math.max(host.time, this.armedAt));
  }

  private beginWithHost(host: HostTransport, from: Seconds): void {
    const timing = new HostTiming(host, from);
    this.capture.begin(timing.origin + this.offset, from - EARLY + this.offset);
    this.enter({ kind: 'host', timing }, Math.min(from, timing.origin));
  }

  private receive({ samples, length, startedAt, isLast }: CapturedPiece): void {
    const { capture, phase, options, link } = this;
    const firstSound = capture.add(samples.subarray(0, length), startedAt);
    if (phase.kind === 'awaitingSound' && firstSound !== undefined) {
      capture.begin(firstSound);
      this.enter({ kind: 'sound' }, firstSound);
    }
    // The player hears the clicks late by the output's latency, and plays late by as much.
    const isLatencyKnown = isLast || capture.now > startedAt + STREAM_START;
    if (phase.kind === 'metronome' && capture.origin === undefined && isLatencyKnown)
      capture.begin(phase.downbeat + this.offset + (this.stopMetronome ? (outputLatencyOf(link.context) ?? 0) : 0));

    const silentFor = this.phase.kind === 'sound' ? Math.floor(capture.silentFor) : 0;
    if (silentFor !== this.state.value.silentFor) this.state.update({ silentFor });
    const hasHostStopped = options.endsAfter > 0 && silentFor >= options.endsAfter;
    const isFull = capture.now - (capture.origin ?? Infinity) > LONGEST_TAKE - 60;
    if (!isLast && (hasHostStopped || isFull || capture.isOver)) link.order({ kind: 'stopRecording' });
  }

  private enter(phase: Phase, recordsFrom: Seconds): void {
    this.phase = phase;
    this.state.update({ activity: 'recording', recordsFrom });
  }

  private result(): Recorded | undefined {
    const { phase, capture } = this;
    const { meter, bpm, metronome } = this.options;
    const wav = capture.finish();
    if (!wav && capture.now > (capture.origin ?? Infinity))
      this.link.notice.set('Nothing was recorded: the input was silent. Is the track armed and monitored?');
    if (!wav) return undefined;
    if (phase.kind === 'host') return { wav, notation: phase.timing.notation, placement: phase.timing.placement };
    if (phase.kind !== 'metronome') return { wav, notation: { meter }, placement: { origin: 'sound', bar: 0 } };
    const known = metronome ? { tempo: steadyTempo(bpm) } : {};
    return { wav, notation: { meter, ...known }, placement: { origin: 'metronome', bar: 0, ...known } };
  }
}

function deferred(): { promise: Promise<void>; resolve: () => void } {
  let resolve = (): void => undefined;
  return { promise: new Promise((done) => (resolve = done)), resolve };
}

import type { Playback, TakeState } from '../../gui/ports';
import type { Note } from '../../music/note';
import { type Seconds, type Semitones, toDecibels } from '../../music/units';
import { type Clip, INPUT } from '../../processor/live/messages';
import { clamp } from '../../util/math';
import { messageOf } from '../../util/text';
import { type Link, wake } from '../link';
import type { Store } from '../store';
import { bendRangeOf, clipOf } from './clip';
import { LONGEST_SLOWED, SlowSound } from './slow-sound';
import type { TakeDocument } from './take-document';
import { soundOf } from './take-sound';

/** From the call to the first sound. The stretcher needs longer, to fill its window. */
const LEAD: Seconds = 0.08;
const SLOW_LEAD: Seconds = 0.2;
/** A note that reaches less far than this into what is played is left out. */
const SHORTEST: Seconds = 0.02;
/** A note that is tried in the editor sounds for its own length, within these. */
const AUDITION = { shortest: 0.25 as Seconds, longest: 0.6 as Seconds };
/** The time constant with which the audio's level follows the balance. */
const SMOOTHING: Seconds = 0.01;

interface Playing {
  readonly playback: Playback;
  readonly start: Seconds;
  readonly speed: number;
  /** It marks the end on the audio clock, and at full speed it has the sound. */
  readonly source: AudioBufferSourceNode;
  readonly slowed?: AudioNode;
}

/** The notes, cut to the range that is played and counted from its start. */
function clipFor(notes: readonly Note[], { playback: { from, until }, speed }: Playing, bendRange: Semitones): Clip {
  const within = notes.filter(({ onset, offset }) => offset > from + SHORTEST && onset < until - SHORTEST);
  return clipOf(within, (time) => (clamp(time, from, until) - from) / speed, bendRange);
}

/** A side is at its full level up to the middle of the balance, and fades beyond it. */
function gainAt(share: number): number {
  return Math.min(1, 2 * share) ** 2;
}

/** Plays a take for the editor: its audio through the node's second input, and its notes on the audio thread. */
export class TakePlayback {
  private readonly level: GainNode;
  private readonly slowSound: SlowSound;
  private current: Playing | undefined;
  private turn = 0;

  constructor(
    private readonly link: Link,
    private readonly state: Store<TakeState>,
    private readonly document: TakeDocument,
    stretcherUrl: URL,
  ) {
    this.level = new GainNode(link.context);
    this.slowSound = new SlowSound(link.context, stretcherUrl);
    state.watch(
      ({ serial }) => [serial],
      () => void this.play(),
    );
    state.watch(
      ({ options }) => [options.speed],
      () => this.resume(),
    );
    state.watch(
      ({ piece, options }) => [piece, options.quantize, options.balance],
      () => this.sendNotes(),
    );
    link.settings.watch(
      (settings) => [bendRangeOf(settings), settings.deadNotes],
      () => this.sendNotes(),
    );
  }

  get playhead(): Seconds | undefined {
    if (!this.current) return undefined;
    const { playback, start, speed } = this.current;
    const { from, until, isLooped } = playback;
    const elapsed = speed * Math.max(0, this.link.context.currentTime - start);
    return from + (isLooped ? elapsed % (until - from) : Math.min(elapsed, until - from));
  }

  /** With no argument, playback stops. */
  async play(wanted?: Playback): Promise<void> {
    const { context } = this.link;
    const { audio } = this.document;
    const { speed } = this.state.value.options;
    this.stop();
    this.state.update({ playback: wanted });
    if (!wanted) return;
    const { turn } = this;
    wake(context);
    const whole = audio && (await soundOf(audio, context));
    const sound = whole && wanted.from < whole.duration - LEAD ? whole : undefined;
    const until = Math.min(
      wanted.until,
      sound && wanted.isLooped ? sound.duration : Infinity,
      sound && speed < 1 ? wanted.from + LONGEST_SLOWED : Infinity,
    );
    const playback = { ...wanted, until };
    const startSlowed = sound && speed < 1 ? await this.prepareSlowed(sound, playback, speed) : undefined;
    if (turn !== this.turn) return;

    const start = context.currentTime + (startSlowed ? SLOW_LEAD : LEAD);
    const source = this.startSource(speed < 1 ? undefined : sound, playback, start);
    if (!playback.isLooped) source.stop(start + (until - playback.from) / speed + LEAD);
    const slowed = startSlowed?.(start);
    slowed?.connect(this.level);
    this.level.connect(this.link, 0, INPUT.playback);
    this.current = { playback, start, speed, source, slowed };
    this.sendNotes();
  }

  /** While the take plays, its own notes are heard instead. */
  audition({ pitch, velocity, onset, offset, dead }: Note): void {
    if (this.state.value.playback ?? dead) return;
    wake(this.link.context);
    const length = clamp(offset - onset, AUDITION.shortest, AUDITION.longest);
    this.link.order({ kind: 'audition', pitch, velocity, length });
  }

  private async prepareSlowed(
    ...what: Parameters<SlowSound['prepare']>
  ): Promise<((at: Seconds) => AudioNode) | undefined> {
    try {
      return await this.slowSound.prepare(...what);
    } catch (error) {
      this.link.notice.set(`The audio cannot be slowed, so only the notes play: ${messageOf(error)}.`);
      return undefined;
    }
  }

  private startSource(
    sound: AudioBuffer | undefined,
    { from, until, isLooped }: Playback,
    start: Seconds,
  ): AudioBufferSourceNode {
    const { context } = this.link;
    const source = new AudioBufferSourceNode(
      context,
      sound
        ? { buffer: sound, loop: isLooped, loopStart: from, loopEnd: until }
        : { buffer: new AudioBuffer({ length: 1024, sampleRate: context.sampleRate }), loop: true },
    );
    source.connect(this.level);
    source.start(start, sound ? from : 0);
    source.onended = (): void => void this.play();
    return source;
  }

  /** Goes on from the playhead, or from the start of a loop. */
  private resume(): void {
    const { playback } = this.state.value;
    if (playback) void this.play(playback.isLooped ? playback : { ...playback, from: this.playhead ?? playback.from });
  }

  private sendNotes(): void {
    if (!this.current) return;
    const { playback, start, speed } = this.current;
    const settings = this.link.settings.value;
    const balance = this.document.audio ? this.state.value.options.balance : 1;
    const period = playback.isLooped ? (playback.until - playback.from) / speed : Infinity;
    const clip = clipFor(this.document.playedNotes(settings), this.current, bendRangeOf(settings));
    const [isAudible, level] = [balance > 0, balance > 0 ? toDecibels(gainAt(balance)) : 0];
    this.level.gain.setTargetAtTime(gainAt(1 - balance), this.link.context.currentTime, SMOOTHING);
    this.link.order({ kind: 'preview', preview: { clip, start, period, isAudible, level } });
  }

  private stop(): void {
    this.turn++;
    if (!this.current) return;
    const { source, slowed } = this.current;
    source.onended = null;
    source.stop();
    for (const node of [source, slowed, this.level]) node?.disconnect();
    if (slowed) this.slowSound.stop();
    this.current = undefined;
    this.link.order({ kind: 'preview', preview: undefined });
  }
}

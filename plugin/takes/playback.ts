import { computed, effect, type ReadonlySignal, signal } from '@preact/signals-core';
import type { Focus, PlaybackPort, PlaybackRange, TakeOptions } from '../../gui/ports';
import type { Clip } from '../../music/clip';
import type { Note } from '../../music/note';
import { type Seconds, toDecibels } from '../../music/units';
import { INPUT } from '../../processor/live/messages';
import { clipOf } from '../../score/clip';
import type { Articulation } from '../../score/performance';
import { clamp } from '../../util/math';
import { type PluginNode, wake } from '../plugin-node';
import { onChange } from '../signals';
import { FOCUSES, focusFilters } from './focus';
import type { PlayedTake } from './played-take';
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

/** The audio graph of a range that is sounding. */
interface Graph {
  /** It may end sooner than the range that was asked for. */
  readonly range: PlaybackRange;
  readonly start: Seconds;
  readonly speed: number;
  /** It marks the end on the audio clock, and has the sound unless that is slowed or transposed. */
  readonly source: AudioBufferSourceNode;
  readonly slowed?: AudioNode;
  readonly filters: readonly AudioNode[];
}

type PlaybackState =
  | { readonly kind: 'stopped' }
  /** The audio is being decoded or slowed. */
  | { readonly kind: 'preparing'; readonly wanted: PlaybackRange }
  | { readonly kind: 'playing'; readonly wanted: PlaybackRange; readonly graph: Graph };

const STOPPED: PlaybackState = { kind: 'stopped' };

/** The notes, cut to the range that is played and counted from its start. */
function clipFor(notes: readonly Note[], { range: { from, until }, speed }: Graph, articulation: Articulation): Clip {
  const within = notes.filter(({ onset, offset }) => offset > from + SHORTEST && onset < until - SHORTEST);
  return clipOf(within, (time) => (clamp(time, from, until) - from) / speed, articulation);
}

/** A side is at its full level up to the middle of the balance, and fades beyond it. */
function gainAt(share: number): number {
  return Math.min(1, 2 * share) ** 2;
}

/** Owns the editor's playback: the take's audio through the node's second input, and its notes on the audio thread. */
export class Playback implements PlaybackPort {
  private readonly state = signal(STOPPED);
  private readonly slowSound: SlowSound;
  readonly focus = signal<Focus>('all');
  readonly range = computed(() => (this.state.value.kind === 'stopped' ? undefined : this.state.value.wanted));

  constructor(
    private readonly node: PluginNode,
    private readonly options: ReadonlySignal<TakeOptions>,
    private readonly document: TakeDocument,
    private readonly played: PlayedTake,
    stretcherUrl: URL,
  ) {
    this.slowSound = new SlowSound(node.context, stretcherUrl);
    const balance = computed(() => (document.audio.value ? options.value.balance : 1));
    onChange([document.serial], () => this.stop());
    onChange([computed(() => options.value.speed), this.focus], () => this.resume());
    effect(() => {
      const state = this.state.value;
      if (state.kind === 'playing') this.sendNotes(state.graph, balance.value);
    });
  }

  setFocus(focus: Focus): void {
    this.focus.value = focus;
  }

  playhead(): Seconds | undefined {
    const state = this.state.peek();
    if (state.kind !== 'playing') return undefined;
    const { range, start, speed } = state.graph;
    const { from, until, isLooped } = range;
    const elapsed = speed * Math.max(0, this.node.context.currentTime - start);
    return from + (isLooped ? elapsed % (until - from) : Math.min(elapsed, until - from));
  }

  /** It takes the place of whatever is playing. */
  async play(wanted: PlaybackRange): Promise<void> {
    const { context } = this.node;
    const audio = this.document.audio.value;
    const { speed } = this.options.value;
    const focus = this.focus.value;
    const { semitones } = FOCUSES[focus];
    const isStretched = speed < 1 || semitones !== 0;
    const preparing: PlaybackState = { kind: 'preparing', wanted };
    this.enter(preparing);
    wake(context);
    const whole = audio && (await soundOf(audio, context));
    const sound = whole && wanted.from < whole.duration - LEAD ? whole : undefined;
    const until = Math.min(
      wanted.until,
      sound && wanted.isLooped ? sound.duration : Infinity,
      sound && isStretched ? wanted.from + LONGEST_SLOWED : Infinity,
    );
    const range = { ...wanted, until };
    const startSlowed =
      sound && isStretched ? await this.prepareSlowed(sound, range, { rate: speed, semitones }) : undefined;
    if (this.state.peek() !== preparing) return;

    const start = context.currentTime + (startSlowed ? SLOW_LEAD : LEAD);
    const source = this.startSource(isStretched ? undefined : sound, range, start);
    if (!range.isLooped) source.stop(start + (until - range.from) / speed + LEAD);
    const slowed = startSlowed?.(start);
    const filters = focusFilters(context, focus);
    filters.reduce((from, to) => from.connect(to), slowed ?? source).connect(this.node, 0, INPUT.playback);
    if (slowed) source.connect(this.node, 0, INPUT.playback);
    this.enter({ kind: 'playing', wanted, graph: { range, start, speed, source, slowed, filters } });
  }

  stop(): void {
    this.enter(STOPPED);
  }

  /** While the take plays, its own notes are heard instead. */
  audition({ pitch, velocity, onset, offset, dead }: Note): void {
    if (this.range.peek() ?? dead) return;
    wake(this.node.context);
    const length = clamp(offset - onset, AUDITION.shortest, AUDITION.longest);
    this.node.send({ kind: 'audition', pitch, velocity, length });
  }

  private prepareSlowed(...what: Parameters<SlowSound['prepare']>): Promise<((at: Seconds) => AudioNode) | undefined> {
    const subject = 'The audio cannot be slowed or transposed, so only the notes play';
    return this.node.notices.attempt('playback', subject, () => this.slowSound.prepare(...what));
  }

  private startSource(
    sound: AudioBuffer | undefined,
    { from, until, isLooped }: PlaybackRange,
    start: Seconds,
  ): AudioBufferSourceNode {
    const { context } = this.node;
    const source = new AudioBufferSourceNode(
      context,
      sound
        ? { buffer: sound, loop: isLooped, loopStart: from, loopEnd: until }
        : { buffer: new AudioBuffer({ length: 1024, sampleRate: context.sampleRate }), loop: true },
    );
    source.start(start, sound ? from : 0);
    source.onended = (): void => this.stop();
    return source;
  }

  /** Goes on from the playhead, or from the start of a loop. */
  private resume(): void {
    const range = this.range.peek();
    if (range) void this.play(range.isLooped ? range : { ...range, from: this.playhead() ?? range.from });
  }

  private sendNotes(graph: Graph, balance: number): void {
    const { range, start, speed } = graph;
    const period = range.isLooped ? (range.until - range.from) / speed : Infinity;
    const clip = clipFor(this.played.notes.value, graph, this.played.articulation.value);
    const [isAudible, level] = [balance > 0, balance > 0 ? toDecibels(gainAt(balance)) : 0];
    const audioLevel = toDecibels(gainAt(1 - balance));
    this.node.send({ kind: 'preview', preview: { clip, start, period, isAudible, level, audioLevel } });
  }

  private enter(next: PlaybackState): void {
    const state = this.state.peek();
    if (state.kind === 'playing') this.silence(state.graph);
    this.state.value = next;
  }

  private silence({ source, slowed, filters }: Graph): void {
    source.onended = null;
    source.stop();
    for (const each of [source, slowed, ...filters]) each?.disconnect();
    if (slowed) this.slowSound.stop();
    this.node.send({ kind: 'preview', preview: undefined });
  }
}

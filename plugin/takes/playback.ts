import type { Playback, TakeState } from '../../gui/ports';
import type { Note } from '../../music/note';
import type { Seconds, Semitones } from '../../music/units';
import { ANALYSIS_RATE } from '../../processor/dsp/analysis-rate';
import { type Clip, INPUT } from '../../processor/live/messages';
import { clamp } from '../../util/math';
import { type Link, wake } from '../link';
import type { Store } from '../store';
import { bendRangeOf, clipOf } from './clip';
import type { Audio, TakeDocument } from './take-document';

const LEAD: Seconds = 0.08;
/** Beyond this, the file would take gigabytes to hold decoded, and the transcriber's copy is played. */
const LONGEST_DECODED: Seconds = 20 * 60;
/** In bytes. The same holds for a large video, which the browser would read whole. */
const LARGEST_DECODED = 2 ** 30;
/**
 * Decoders differ by this much in the padding that they keep. Beyond it, the browser has skipped a late start
 * or damage, and its sound would not be in time with the notes.
 */
const MOST_PADDING: Seconds = 0.06;

/** A note that reaches less far than this into what is played is left out. */
const SHORTEST: Seconds = 0.02;

/** The notes, cut to the range that is played and counted from its start. */
function clipFor(notes: readonly Note[], { from, until }: Playback, bendRange: Semitones): Clip {
  const within = notes.filter(({ onset, offset }) => offset > from + SHORTEST && onset < until - SHORTEST);
  return clipOf(within, (time) => clamp(time, from, until) - from, bendRange);
}

/** Plays a take for the editor: its audio through the node's second input, and its notes on the audio thread. */
export class TakePlayback {
  private readonly decoded = new WeakMap<Audio, Promise<AudioBuffer>>();
  private current: { playback: Playback; start: Seconds; source: AudioBufferSourceNode } | undefined;
  private turn = 0;

  constructor(
    private readonly link: Link,
    private readonly state: Store<TakeState>,
    private readonly document: TakeDocument,
  ) {
    state.watch(
      ({ serial }) => [serial],
      () => void this.play(),
    );
    state.watch(
      ({ piece, options }) => [piece, options.quantize],
      () => this.sendNotes(),
    );
    link.settings.watch(
      (settings) => [bendRangeOf(settings), settings.deadNotes],
      () => this.sendNotes(),
    );
  }

  get playhead(): Seconds | undefined {
    if (!this.current) return undefined;
    const {
      playback: { from, until, isLooped },
      start,
    } = this.current;
    const elapsed = Math.max(0, this.link.context.currentTime - start);
    return from + (isLooped ? elapsed % (until - from) : Math.min(elapsed, until - from));
  }

  /** With no argument, playback stops. */
  async play(playback?: Playback): Promise<void> {
    const { context } = this.link;
    const { audio } = this.document;
    this.stop();
    this.state.update({ playback });
    if (!playback) return;
    const { turn } = this;
    wake(context);
    const sound = audio && playback.listen !== 'notes' ? await this.decode(audio) : undefined;
    if (turn !== this.turn) return;

    // Even with no sound to play, a source marks the end on the audio clock.
    const { from, isLooped } = playback;
    const hasSound = sound !== undefined && from < sound.duration - LEAD;
    const until = hasSound && isLooped ? Math.min(playback.until, sound.duration) : playback.until;
    const buffer = hasSound ? sound : new AudioBuffer({ length: 1024, sampleRate: context.sampleRate });
    const source = new AudioBufferSourceNode(
      context,
      hasSound ? { buffer, loop: isLooped, loopStart: from, loopEnd: until } : { buffer, loop: true },
    );
    const start = context.currentTime + LEAD;
    source.connect(this.link, 0, INPUT.playback);
    source.start(start, hasSound ? from : 0);
    if (!isLooped) source.stop(start + until - from + LEAD);
    source.onended = (): void => void this.play();
    this.current = { playback: { ...playback, until }, start, source };
    this.sendNotes();
  }

  private sendNotes(): void {
    if (!this.current) return;
    const { playback, start } = this.current;
    const period = playback.isLooped ? playback.until - playback.from : Infinity;
    const clip = clipFor(
      this.document.playedNotes(this.link.settings.value),
      playback,
      bendRangeOf(this.link.settings.value),
    );
    this.link.order({ kind: 'preview', preview: { clip, start, period, isAudible: playback.listen !== 'audio' } });
  }

  private stop(): void {
    this.turn++;
    if (!this.current) return;
    const { source } = this.current;
    source.onended = null;
    source.stop();
    source.disconnect();
    this.current = undefined;
    this.link.order({ kind: 'preview', preview: undefined });
  }

  private decode(audio: Audio): Promise<AudioBuffer> {
    const { file, take } = audio;
    const fromTake = (): AudioBuffer => {
      const buffer = new AudioBuffer({ length: take.samples.length, sampleRate: ANALYSIS_RATE });
      buffer.getChannelData(0).set(take.samples.map((sample) => sample / take.gain));
      return buffer;
    };
    const fromFile = async (): Promise<AudioBuffer> => {
      if (take.duration > LONGEST_DECODED || file.size > LARGEST_DECODED) return fromTake();
      const buffer = await this.link.context.decodeAudioData(await file.arrayBuffer());
      return Math.abs(buffer.duration - take.duration) <= MOST_PADDING ? buffer : fromTake();
    };
    const buffer = this.decoded.get(audio) ?? fromFile().catch(fromTake);
    this.decoded.set(audio, buffer);
    return buffer;
  }
}

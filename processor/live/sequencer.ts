import type { MidiSink } from '../../music/midi';
import { type Settings, SOURCE } from '../../music/parameters';
import type { Hertz, Quarters, Seconds } from '../../music/units';
import { clamp } from '../../util/math';
import { ClipPlayer } from './clip-player';
import { HostClock, type Transport } from './host-clock';
import type { Clip, HostClip, Preview } from './messages';

/** After a jump, a note with less than this left is not struck. */
const SHORTEST_CHASED: Seconds = 0.02;

/** Plays the take: in step with the host's transport, or by the audio clock for the editor, which comes first. */
export class Sequencer {
  preview: Preview | undefined;
  readonly clock = new HostClock();
  readonly player: ClipPlayer;
  private hostClip: HostClip | undefined;
  /** The action that is due before playback continues. */
  private pending: 'nothing' | 'seek' | 'swap' = 'seek';
  private round = 0;
  private wasFollowingHost = false;
  /** For a clip in seconds, the host's tempo when it first played it. Later tempi speed it up or slow it down. */
  private firstBpm = 0;
  /** The part of the block that is being played, and where it begins in the clip. */
  private start = 0;
  private end = 0;
  private from = 0;
  private unitsPerFrame = 1;

  constructor(
    private readonly rate: Hertz,
    private readonly settings: Settings,
    sink: MidiSink,
  ) {
    this.player = new ClipPlayer(sink, settings);
  }

  get isPlaying(): boolean {
    return this.preview !== undefined || this.isFollowingHost;
  }

  /** Where in the block the message that is being sent belongs. */
  get frame(): number {
    const frame = this.start + Math.round((this.player.position - this.from) / this.unitsPerFrame);
    return clamp(frame, this.start, Math.max(this.start, this.end - 1));
  }

  /** From the start of the part that was last played to the next message. */
  get rest(): Seconds {
    if (!this.isPlaying) return Infinity;
    return this.pending === 'nothing' ? (this.player.nextPosition - this.from) / this.unitsPerFrame / this.rate : 0;
  }

  configure(): void {
    this.player.configure();
    if (this.isFollowingHost !== this.wasFollowingHost) this.interrupt();
  }

  /** A preview with the same start as the last one is an edit of it. */
  setPreview(preview: Preview | undefined): void {
    const isEdit = preview !== undefined && preview.start === this.preview?.start;
    this.preview = preview;
    if (!isEdit) this.interrupt();
    else if (this.pending === 'nothing') this.pending = 'swap';
  }

  setHostClip(hostClip: HostClip | undefined): void {
    this.hostClip = hostClip;
    this.firstBpm = 0;
    if (this.isFollowingHost !== this.wasFollowingHost) this.interrupt();
    else if (this.isFollowingHost && this.pending === 'nothing') this.pending = 'swap';
  }

  follow(transport: Transport, time: Seconds): void {
    if (this.clock.update(transport, time) && !this.preview) this.interrupt();
  }

  /** Plays the frames from `start` to `end` of the block that begins at `blockTime`. */
  advance(blockTime: Seconds, start: number, end: number): void {
    const time = blockTime + start / this.rate;
    this.start = start;
    this.end = end;
    this.player.isTransposed = !this.preview;
    if (this.preview) this.advancePreview(this.preview, time);
    else if (this.hostClip) this.advanceWithHost(this.hostClip, time);
    this.start = this.end = 0;
  }

  private get isFollowingHost(): boolean {
    return !this.preview && this.clock.isPlaying && this.settings.source === SOURCE.take && this.hostClip !== undefined;
  }

  private interrupt(): void {
    this.player.release();
    this.pending = 'seek';
    this.round = 0;
    this.wasFollowingHost = this.isFollowingHost;
  }

  private advancePreview({ clip, start, period }: Preview, time: Seconds): void {
    const until = time + (this.end - this.start) / this.rate;
    const round = Math.max(0, Math.floor((until - start) / period));
    if (round > this.round) this.pending = 'seek';
    this.round = round;
    this.from = time - start - (round > 0 ? round * period : 0);
    this.unitsPerFrame = 1 / this.rate;
    this.play(clip, this.from);
  }

  private advanceWithHost(hostClip: HostClip, time: Seconds): void {
    const { clock } = this;
    // A host may announce a start or a loop ahead of its time.
    if (this.pending === 'seek' && time + (this.end - this.start) / this.rate <= clock.barStarted) return;
    this.firstBpm ||= clock.bpm;
    const unitsPerQuarter = hostClip.isInSeconds ? 60 / this.firstBpm : 1;
    const barPosition = this.barPositionIn(hostClip);
    this.from = unitsPerQuarter * (barPosition + clock.positionAt(time) - clock.barPosition);
    this.unitsPerFrame = (unitsPerQuarter * clock.bpm) / 60 / this.rate;
    this.play(hostClip.clip, this.pending === 'seek' ? Math.max(this.from, unitsPerQuarter * barPosition) : this.from);
  }

  /** Where the host's present bar begins, counted from the clip's first. */
  private barPositionIn(hostClip: HostClip): Quarters {
    const { clock } = this;
    const { signatures } = hostClip;
    const bar = hostClip.bar + (hostClip.firstBar ?? clock.firstBar);
    if (signatures.length < 2) return clock.barPosition - bar * clock.assumedBarLength;
    let index = signatures.length - 1;
    while (index > 0 && signatures[index].bar > clock.bar - bar) index--;
    return signatures[index].position + (clock.bar - bar - signatures[index].bar) * signatures[index].barLength;
  }

  /** It stays a frame behind, so that rounding cannot start a note that lies exactly at the end of a loop. */
  private play(clip: Clip, position: number): void {
    const { player, unitsPerFrame } = this;
    if (this.pending === 'seek') player.seek(clip, position, SHORTEST_CHASED * this.rate * unitsPerFrame);
    else if (this.pending === 'swap') player.swap(clip, position - unitsPerFrame);
    this.pending = 'nothing';
    player.advance(this.from + (this.end - this.start - 1) * unitsPerFrame);
  }
}

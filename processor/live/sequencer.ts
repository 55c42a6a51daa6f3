import type { MidiSink } from '../../music/midi';
import { type Settings, SOURCE } from '../../music/parameters';
import type { Hertz, Quarters, Seconds } from '../../music/units';
import { BlockPlayer } from './block-player';
import { HostClock, type Transport } from './host-clock';
import type { HostClip, Preview } from './messages';

const SHORTEST_CHASED: Seconds = 0.02;

/** Plays the take: in step with the host's transport, or by the audio clock for the editor, which comes first. */
export class Sequencer {
  preview: Preview | undefined;
  readonly clock = new HostClock();
  readonly player: BlockPlayer;
  private hostClip: HostClip | undefined;
  private hasHost = false;
  private round = 0;
  private wasFollowingHost = false;
  /** For a clip in seconds, the host's tempo when it first played it. Later tempi speed it up or slow it down. */
  private firstBpm = 0;

  constructor(
    private readonly rate: Hertz,
    private readonly settings: Settings,
    sink: MidiSink,
  ) {
    this.player = new BlockPlayer(rate, settings, sink, SHORTEST_CHASED);
  }

  get isPlaying(): boolean {
    return this.preview !== undefined || this.isFollowingHost;
  }

  /** Whether it is for the editor or the host's transport to say when the take plays. */
  get isInCharge(): boolean {
    return this.preview !== undefined || (this.hasHost && this.settings.source === SOURCE.take);
  }

  /** From the start of the part that was last played to the next message. */
  get rest(): Seconds {
    return this.isPlaying ? this.player.rest : Infinity;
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
    else this.player.expectEdit();
  }

  setHostClip(hostClip: HostClip | undefined): void {
    this.hostClip = hostClip;
    this.firstBpm = 0;
    if (this.isFollowingHost !== this.wasFollowingHost) this.interrupt();
    else if (this.isFollowingHost) this.player.expectEdit();
  }

  follow(transport: Transport, time: Seconds): void {
    this.hasHost = true;
    if (this.clock.update(transport, time) && !this.preview) this.interrupt();
  }

  /** Plays the frames from `start` to `end` of the block that begins at `blockTime`. */
  advance(blockTime: Seconds, start: number, end: number): void {
    const time = blockTime + start / this.rate;
    this.player.start = start;
    this.player.end = end;
    this.player.isTransposed = !this.preview;
    if (this.preview) this.advancePreview(this.preview, time);
    else if (this.hostClip) this.advanceWithHost(this.hostClip, time);
    this.player.start = this.player.end = 0;
  }

  private get isFollowingHost(): boolean {
    return !this.preview && this.clock.isPlaying && this.settings.source === SOURCE.take && this.hostClip !== undefined;
  }

  private interrupt(): void {
    this.player.release();
    this.player.pending = 'seek';
    this.round = 0;
    this.wasFollowingHost = this.isFollowingHost;
  }

  private advancePreview({ clip, start, period }: Preview, time: Seconds): void {
    const { player } = this;
    const until = time + (player.end - player.start) / this.rate;
    const round = Math.max(0, Math.floor((until - start) / period));
    if (round > this.round) player.pending = 'seek';
    this.round = round;
    player.from = time - start - (round > 0 ? round * period : 0);
    player.unitsPerFrame = 1 / this.rate;
    player.earliest = -Infinity;
    player.play(clip);
  }

  private advanceWithHost(hostClip: HostClip, time: Seconds): void {
    const { clock, player } = this;
    // A host may announce a start or a loop ahead of its time.
    if (player.pending === 'seek' && time + (player.end - player.start) / this.rate <= clock.barStarted) return;
    this.firstBpm ||= clock.bpm;
    const unitsPerQuarter = hostClip.isInSeconds ? 60 / this.firstBpm : 1;
    const barPosition = this.barPositionIn(hostClip);
    player.from = unitsPerQuarter * (barPosition + clock.positionAt(time) - clock.barPosition);
    player.unitsPerFrame = (unitsPerQuarter * clock.bpm) / 60 / this.rate;
    player.earliest = unitsPerQuarter * barPosition;
    player.play(hostClip.clip);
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
}

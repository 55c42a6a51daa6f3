import type { Clip } from '../../music/clip';
import type { MidiSink } from '../../music/midi';
import type { Settings } from '../../music/parameters';
import type { Hertz, Seconds } from '../../music/units';
import { clamp } from '../../util/math';
import { ClipPlayer } from './clip-player';

/** Plays a clip a stretch of frames at a time, and knows the frame of each message. Its owner says where the stretch lies. */
export class BlockPlayer extends ClipPlayer {
  /** The action that is due before playback continues. */
  pending: 'nothing' | 'seek' | 'swap' = 'seek';
  /** The frames that are being played, and where they begin in the clip. */
  start = 0;
  end = 0;
  from = 0.5;
  unitsPerFrame = 0.5;
  /** A seek goes no earlier than this. */
  earliest = -Infinity;

  /** After a jump, a note with less than `shortestChased` left is not struck. */
  constructor(
    private readonly rate: Hertz,
    settings: Settings,
    sink: MidiSink,
    private readonly shortestChased: Seconds,
  ) {
    super(sink, settings);
  }

  /** Where the message that is being sent belongs. */
  get frame(): number {
    const frame = this.start + Math.round((this.position - this.from) / this.unitsPerFrame);
    return clamp(frame, this.start, Math.max(this.start, this.end - 1));
  }

  /** From the start of the frames that were last played to the next message. */
  get rest(): Seconds {
    return this.pending === 'nothing' ? (this.nextPosition - this.from) / this.unitsPerFrame / this.rate : 0;
  }

  /** The clip has been edited, and playback goes on in the new one. */
  expectEdit(): void {
    if (this.pending === 'nothing') this.pending = 'swap';
  }

  /** Ends the notes that are due to end, and begins none. One that is held back is struck later, unless it is then too late. */
  hold(clip: Clip): void {
    if (this.pending === 'seek') return;
    if (this.nextOnset < this.from - this.shortestChased) this.swap(clip, this.from - this.shortestChased);
    this.advance(Math.min(this.from, this.nextOnset));
  }

  /** It stays a frame behind, so that rounding cannot start a note that lies exactly at the end of a loop. */
  play(clip: Clip): void {
    const { from, unitsPerFrame } = this;
    if (this.pending === 'seek')
      this.seek(clip, Math.max(from, this.earliest), this.shortestChased * this.rate * unitsPerFrame);
    else if (this.pending === 'swap') this.swap(clip, from - unitsPerFrame);
    this.pending = 'nothing';
    const until = from + (this.end - this.start - 1) * unitsPerFrame;
    if (this.nextPosition < until) this.advance(until);
  }
}

import { type MidiSink, NOTE_OFF, NOTE_ON, RELEASE_VELOCITY } from '../../music/midi';
import { NO_PITCH } from '../../music/pitch';
import type { Hertz, Pitch, Samples, Seconds } from '../../music/units';

/** The synth is kept audible for this long after the note, for its release. */
const TAIL: Seconds = 0.25;

/** Sounds one note for the editor, and ends it by itself. */
export class Audition {
  private pitch: Pitch = NO_PITCH;
  private channel = 0;
  /** Until the note ends; negative in its tail. */
  private left: Samples = -Infinity;

  constructor(
    private readonly rate: Hertz,
    private readonly sink: MidiSink,
  ) {}

  get isSounding(): boolean {
    return this.left > -TAIL * this.rate;
  }

  /** `channel` is counted from 0. */
  start(pitch: Pitch, velocity: number, length: Seconds, channel: number): void {
    this.release();
    this.sink.send(NOTE_ON | channel, pitch, velocity);
    this.pitch = pitch;
    this.channel = channel;
    this.left = length * this.rate;
  }

  advance(frames: Samples): void {
    this.left -= frames;
    if (this.left <= 0) this.release();
  }

  release(): void {
    if (this.pitch !== NO_PITCH) this.sink.send(NOTE_OFF | this.channel, this.pitch, RELEASE_VELOCITY);
    this.pitch = NO_PITCH;
  }
}

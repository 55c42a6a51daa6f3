import { type MidiSink, NOTE_OFF, NOTE_ON, RELEASE_VELOCITY } from '../../music/midi';
import type { Seconds } from '../../music/units';
import type { Sequence } from './messages';

const EVENT = 3;
const MOST_EVENTS_PER_BLOCK = 64;

/** Plays the notes of a take. It knows which are on, so that stopping or changing channel leaves none stuck. */
export class Sequencer {
  sequence: Sequence | undefined;
  private readonly held = new Uint8Array(128);
  private channel = 0;
  private next = 0;
  private round = 0;

  constructor(private readonly sink: MidiSink) {}

  /** A sequence that is already under way is joined where it has got to. */
  play(sequence: Sequence | undefined, now: Seconds): void {
    this.release();
    this.sequence = sequence;
    this.next = 0;
    if (!sequence) return;
    const { events, start, period } = sequence;
    this.round = Math.max(0, Math.floor((now - start) / period));
    const elapsed = (now - start) % period;
    while (this.next < events.length && events[this.next] < elapsed - 0.1) this.next += EVENT;
  }

  select(channel: number): void {
    if (channel - 1 !== this.channel) this.release();
    this.channel = channel - 1;
  }

  /** Sends what is due before `until`. */
  advance(until: Seconds): void {
    if (!this.sequence) return;
    const { events, start, period } = this.sequence;
    for (let count = 0; count < MOST_EVENTS_PER_BLOCK; count++) {
      if (this.next === events.length && start + (this.round + 1) * period < until) {
        this.round++;
        this.next = 0;
      }
      if (
        this.next === events.length ||
        start + (this.round > 0 ? this.round * period : 0) + events[this.next] >= until
      )
        return;
      this.set(events[this.next + 1], events[this.next + 2]);
      this.next += EVENT;
    }
  }

  release(): void {
    for (let pitch = 0; pitch < this.held.length; pitch++) this.set(pitch, 0);
  }

  private set(pitch: number, velocity: number): void {
    if (this.held[pitch]) this.sink.send(NOTE_OFF | this.channel, pitch, RELEASE_VELOCITY);
    if (velocity > 0) this.sink.send(NOTE_ON | this.channel, pitch, velocity);
    this.held[pitch] = velocity;
  }
}

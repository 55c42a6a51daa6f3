import { type MidiSink, NOTE_OFF, NOTE_ON, RELEASE_VELOCITY } from '../../music/midi';
import type { Seconds } from '../../music/units';

const KEYS = 128;
/** Two players' note-ons of one key are the same note if its attacks are nearer than this. */
const SAME_ATTACK: Seconds = 0.04;
/** The tracker may need this long to name a note that is already sounding. */
const GRACE: Seconds = 0.04;

/**
 * Passes notes on from whichever player has its turn. What sounds at a change is left over for a moment, so that the
 * next player can take over a note that it has too, and need not strike it again.
 */
export class Handover {
  now: Seconds = 0.5;
  /** For the note-on that is about to be sent, how long ago its attack was. */
  age: Seconds = 0.5;
  /** For each key that sounds, where its note-on went and on which channel. */
  private readonly sinks = new Array<MidiSink | undefined>(KEYS).fill(undefined);
  private readonly channels = new Uint8Array(KEYS);
  private readonly struckAt = new Float64Array(KEYS).fill(-Infinity);
  /** Whether a key was last struck before the change. */
  private readonly isInherited = new Uint8Array(KEYS);
  private leftOverUntil: Seconds = Infinity;

  get hasLeftovers(): boolean {
    for (let key = 0; key < KEYS; key++) if (this.isLeftOver(key)) return true;
    return false;
  }

  isLeftOver(key: number): boolean {
    return this.isInherited[key] === 1 && this.sinks[key] !== undefined;
  }

  /** From here on, the last player's note-offs are ignored. */
  change(): void {
    this.isInherited.fill(1);
    this.keepLeftovers(GRACE);
  }

  keepLeftovers(duration: Seconds): void {
    this.leftOverUntil = this.now + duration;
  }

  update(): void {
    if (this.now >= this.leftOverUntil) this.releaseLeftovers();
  }

  send(sink: MidiSink, status: number, key: number, second: number): void {
    const kind = status & 0xf0;
    if (kind === NOTE_ON) this.strike(sink, status, key, second);
    else if (kind !== NOTE_OFF) sink.send(status, key, second);
    else if (!this.isInherited[key]) this.release(key);
  }

  releaseLeftovers(): void {
    if (this.leftOverUntil === Infinity) return;
    this.leftOverUntil = Infinity;
    for (let key = 0; key < KEYS; key++) {
      if (!this.isLeftOver(key)) continue;
      this.release(key);
      // It was cut short, so the next player may strike it again.
      this.isInherited[key] = 0;
    }
  }

  private strike(sink: MidiSink, status: number, key: number, velocity: number): void {
    const isPlayed = this.isInherited[key] === 1 && this.struckAt[key] > this.now - this.age - SAME_ATTACK;
    if (!isPlayed) {
      this.releaseLeftovers();
      sink.send(status, key, velocity);
      this.sinks[key] = sink;
      this.channels[key] = status & 0x0f;
      this.struckAt[key] = this.now;
    }
    this.isInherited[key] = 0;
  }

  private release(key: number): void {
    this.sinks[key]?.send(NOTE_OFF | this.channels[key], key, RELEASE_VELOCITY);
    this.sinks[key] = undefined;
  }
}

import type { MidiSink } from '../../music/midi';

/** More messages than this are never due within two blocks. If they are, the oldest is played early. */
const CAPACITY = 256;
/** A frame that never comes. */
const NEVER = 2 ** 29;

/** Holds messages until their own frames. They keep their order, whatever their frames. */
export class Schedule {
  /** A ring buffer of frames, counted from the start of the present block, and of the three bytes of each message. */
  private readonly frames = new Int32Array(CAPACITY);
  private readonly messages = new Int32Array(CAPACITY);
  private first = 0;
  private count = 0;

  constructor(private readonly sink: MidiSink) {}

  get nextFrame(): number {
    return this.count > 0 ? this.frames[this.first] : NEVER;
  }

  add(status: number, first: number, second: number, frame: number): void {
    if (this.count === CAPACITY) this.playNext();
    const index = (this.first + this.count++) % CAPACITY;
    this.frames[index] = frame;
    this.messages[index] = (status << 16) | (first << 8) | second;
  }

  playUntil(frame: number): void {
    while (this.nextFrame <= frame) this.playNext();
  }

  endBlock(length: number): void {
    for (let i = 0; i < this.count; i++) this.frames[(this.first + i) % CAPACITY] -= length;
  }

  private playNext(): void {
    const message = this.messages[this.first];
    this.first = (this.first + 1) % CAPACITY;
    this.count--;
    this.sink.send(message >> 16, (message >> 8) & 0xff, message & 0xff);
  }
}

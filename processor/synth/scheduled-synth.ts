import type { Synth } from './synth';

/** More messages than this are never due within two blocks. If they are, the oldest is played early. */
const CAPACITY = 256;

/** Plays a synth's messages at their own frames. They keep their order, whatever their frames. */
export class ScheduledSynth {
  /** A ring buffer of frames, counted from the start of the present block, and of the three bytes of each message. */
  private readonly frames = new Int32Array(CAPACITY);
  private readonly messages = new Int32Array(CAPACITY);
  private first = 0;
  private count = 0;

  constructor(readonly synth: Synth) {}

  get isSilent(): boolean {
    return this.count === 0 && this.synth.isSilent;
  }

  send(status: number, first: number, second: number, frame: number): void {
    if (this.count === CAPACITY) this.playNext();
    const index = (this.first + this.count++) % CAPACITY;
    this.frames[index] = frame;
    this.messages[index] = (status << 16) | (first << 8) | second;
  }

  /** Adds the block's frames from `start` to `end` to the beginning of `output`. */
  render(output: Float32Array, start: number, end: number): void {
    for (let at = start; at < end;) {
      while (this.count > 0 && this.frames[this.first] <= at) this.playNext();
      const until = this.count > 0 ? Math.min(end, this.frames[this.first]) : end;
      this.synth.render(output, at - start, until - start);
      at = until;
    }
  }

  endBlock(length: number): void {
    for (let i = 0; i < this.count; i++) this.frames[(this.first + i) % CAPACITY] -= length;
  }

  private playNext(): void {
    const message = this.messages[this.first];
    this.first = (this.first + 1) % CAPACITY;
    this.count--;
    this.synth.send(message >> 16, (message >> 8) & 0xff, message & 0xff);
  }
}

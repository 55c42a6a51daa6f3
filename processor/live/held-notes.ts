import { type MidiSink, NOTE_OFF, NOTE_ON, RELEASE_VELOCITY } from '../../music/midi';

const [CHANNELS, KEYS] = [16, 128];

/** Remembers which notes of a MIDI stream are on, so that they can be ended if the stream is cut. */
export class HeldNotes {
  private readonly isOn = new Uint8Array(CHANNELS * KEYS);

  note(status: number, key: number, velocity: number): void {
    const kind = status & 0xf0;
    if (kind === NOTE_ON || kind === NOTE_OFF)
      this.isOn[(status & 0x0f) * KEYS + (key & 0x7f)] = Number(kind === NOTE_ON && velocity > 0);
  }

  release(sink: MidiSink): void {
    for (let index = this.isOn.indexOf(1); index >= 0; index = this.isOn.indexOf(1, index)) {
      this.isOn[index] = 0;
      sink.send(NOTE_OFF | Math.floor(index / KEYS), index % KEYS, RELEASE_VELOCITY);
    }
  }
}

import { BEND_CENTRE, type MidiSink, NOTE_OFF, NOTE_ON, PITCH_BEND } from '../../music/midi';
import { NO_PITCH } from '../../music/pitch';
import type { Patch } from './patch';
import type { Voice } from './voice';

/** Voices played by MIDI. With one voice it is a mono synth, with legato and glide. */
export class Voices implements MidiSink {
  private next = 0;

  constructor(
    private readonly voices: readonly Voice[],
    private readonly patch: Patch,
  ) {}

  get isSilent(): boolean {
    for (let i = 0; i < this.voices.length; i++) if (!this.voices[i].isSilent) return false;
    return true;
  }

  get isHeld(): boolean {
    for (let i = 0; i < this.voices.length; i++) if (this.voices[i].note !== NO_PITCH) return true;
    return false;
  }

  send(status: number, first: number, second: number): void {
    const { voices } = this;
    const kind = status & 0xf0;
    for (let i = 0; i < voices.length; i++) {
      if (kind === NOTE_OFF) voices[i].noteOff(first);
      if (kind === PITCH_BEND)
        voices[i].bend = this.patch.settings.bendRange * ((first + (second << 7)) / BEND_CENTRE - 1);
    }
    if (kind !== NOTE_ON) return;
    if (!this.isHeld) this.patch.restartLfo();
    // A single line stays on the first voice, so that it glides. With none free, each is taken in turn.
    let free = 0;
    while (free < voices.length && voices[free].note !== NO_PITCH) free++;
    voices[free < voices.length ? free : (this.next = (this.next + 1) % voices.length)].noteOn(first, second);
  }

  render(bus: Float32Array): void {
    for (let i = 0; i < this.voices.length; i++) this.voices[i].render(bus);
  }
}

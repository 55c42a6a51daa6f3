import { BEND_CENTRE, type MidiSink, NOTE_OFF, NOTE_ON, PITCH_BEND } from '../../music/midi';
import type { Settings } from '../../music/parameters';
import { NO_PITCH } from '../../music/pitch';
import type { Hertz, Semitones } from '../../music/units';
import { Voice } from './voice';

/** Voices played by MIDI. With one voice it is a mono synth, with legato and glide. */
export class Synth implements MidiSink {
  private readonly voices: Voice[];
  private bendRange: Semitones = 0;
  private next = 0;

  constructor(rate: Hertz, voiceCount: number) {
    this.voices = Array.from({ length: voiceCount }, () => new Voice(rate));
  }

  get isSilent(): boolean {
    for (let i = 0; i < this.voices.length; i++) if (!this.voices[i].isSilent) return false;
    return true;
  }

  configure(settings: Settings): void {
    this.bendRange = settings.bendRange;
    for (let i = 0; i < this.voices.length; i++) this.voices[i].configure(settings);
  }

  send(status: number, first: number, second: number): void {
    const { voices } = this;
    const kind = status & 0xf0;
    for (let i = 0; i < voices.length; i++) {
      if (kind === NOTE_OFF) voices[i].noteOff(first);
      if (kind === PITCH_BEND) voices[i].bend = this.bendRange * ((first + (second << 7)) / BEND_CENTRE - 1);
    }
    if (kind !== NOTE_ON) return;
    // A single line stays on the first voice, so that it glides. With none free, each is taken in turn.
    let free = 0;
    while (free < voices.length && voices[free].note !== NO_PITCH) free++;
    voices[free < voices.length ? free : (this.next = (this.next + 1) % voices.length)].noteOn(first, second);
  }

  render(output: Float32Array, start: number, end: number): void {
    for (let i = 0; i < this.voices.length; i++) this.voices[i].render(output, start, end);
  }
}

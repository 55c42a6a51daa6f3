// Equal temperament, and the names of its notes.
import { modulo } from '../util/math';
import type { Hertz, Pitch } from './units';

export const CONCERT_PITCH: Hertz = 440;
/** Stands where a pitch is expected and nothing sounds. */
export const NO_PITCH: Pitch = -1;

const A4: Pitch = 69;
const NAMES = ['C', 'C♯', 'D', 'E♭', 'E', 'F', 'F♯', 'G', 'A♭', 'A', 'B♭', 'B'];
/** Semitones above C of each natural note. */
export const NATURALS: Readonly<Record<string, number>> = { C: 0, D: 2, E: 4, F: 5, G: 7, A: 9, B: 11 };

export function frequencyOf(pitch: Pitch, reference: Hertz = CONCERT_PITCH): Hertz {
  return reference * 2 ** ((pitch - A4) / 12);
}

export function pitchOf(frequency: Hertz, reference: Hertz = CONCERT_PITCH): Pitch {
  return A4 + 12 * Math.log2(frequency / reference);
}

export function pitchClassOf(pitch: Pitch): number {
  return modulo(pitch, 12);
}

export function pitchClassName(pitch: Pitch): string {
  return NAMES[pitchClassOf(pitch)];
}

/** Scientific pitch notation: the low E of a bass is E1. */
export function pitchName(pitch: Pitch): string {
  return `${pitchClassName(pitch)}${Math.floor(pitch / 12) - 1}`;
}

/** With # and b for the signs of sharps and flats. */
export function inAscii(name: string): string {
  return name.replaceAll('♯', '#').replaceAll('♭', 'b');
}

/** Reads a name such as E2, F#3 or B♭0, or a MIDI number. */
export function parsePitch(text: string): Pitch {
  const named = /^([A-G])([#♯b♭]?)(-?\d)$/i.exec(text.trim());
  let pitch = /^\d+$/.test(text.trim()) ? Number(text) : NaN;
  if (named) {
    const [, letter, accidental, octave] = named;
    const alteration = accidental === '' ? 0 : '#♯'.includes(accidental) ? 1 : -1;
    pitch = 12 * (Number(octave) + 1) + NATURALS[letter.toUpperCase()] + alteration;
  }
  if (!(pitch >= 0 && pitch <= 127)) throw new Error(`"${text}" is not a note: write it like E2, F#3 or Bb0`);
  return pitch;
}

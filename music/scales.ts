import { pitchClassOf } from './pitch';
import type { Pitch, Semitones } from './units';

export const SCALES: readonly { readonly label: string; readonly degrees: readonly Semitones[] }[] = [
  { label: 'Off', degrees: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11] },
  { label: 'Major', degrees: [0, 2, 4, 5, 7, 9, 11] },
  { label: 'Minor', degrees: [0, 2, 3, 5, 7, 8, 10] },
  { label: 'Harmonic minor', degrees: [0, 2, 3, 5, 7, 8, 11] },
  { label: 'Dorian', degrees: [0, 2, 3, 5, 7, 9, 10] },
  { label: 'Mixolydian', degrees: [0, 2, 4, 5, 7, 9, 10] },
  { label: 'Major pentatonic', degrees: [0, 2, 4, 7, 9] },
  { label: 'Minor pentatonic', degrees: [0, 3, 5, 7, 10] },
  { label: 'Blues', degrees: [0, 3, 5, 6, 7, 10] },
];

/** The nearest note of a scale, the lower where two are as near. `root` is a pitch class. */
export function lockToScale(pitch: Pitch, scale: number, root: number): Pitch {
  const { degrees } = SCALES[scale];
  for (let distance = 0; ; distance++) {
    if (degrees.includes(pitchClassOf(pitch - distance - root))) return pitch - distance;
    if (degrees.includes(pitchClassOf(pitch + distance - root))) return pitch + distance;
  }
}

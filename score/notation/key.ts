// Keys, and how a pitch is spelled in one.
import type { Note } from '../../music/note';
import { NATURALS, pitchClassOf } from '../../music/pitch';
import type { Pitch } from '../../music/units';
import { minBy, range } from '../../util/arrays';
import { modulo } from '../../util/math';
import { mean, sum } from '../../util/statistics';

export interface Key {
  /** Sharps in the signature; flats are negative. */
  readonly fifths: number;
  readonly mode: 'major' | 'minor';
}

export interface KeyChange {
  /** Counted from 0 at the first downbeat. */
  readonly bar: number;
  readonly key: Key;
}

export interface Spelling {
  readonly step: string;
  readonly alter: number;
  readonly octave: number;
}

export const KEYS: readonly Key[] = (['major', 'minor'] as const).flatMap((mode) =>
  range(-7, 7).map((fifths) => ({ fifths, mode })),
);
export const C_MAJOR: Key = { fifths: 0, mode: 'major' };

/** The line of fifths, on which C is 0 and each sharp adds 7. */
const LETTERS = 'FCGDAEB';
/** How well each degree fits a key, as listeners rated it (Krumhansl and Kessler 1982). */
const PROFILES = {
  major: [6.35, 2.23, 3.48, 2.33, 4.38, 4.09, 2.52, 5.19, 2.39, 3.66, 2.29, 2.88],
  minor: [6.33, 2.68, 3.52, 5.38, 2.6, 3.53, 2.54, 4.75, 3.98, 2.69, 3.34, 3.17],
};

function onLine(place: number): Omit<Spelling, 'octave'> {
  return { step: LETTERS[modulo(place + 1, 7)], alter: Math.floor((place + 1) / 7) };
}

function tonicPlace({ fifths, mode }: Key): number {
  return fifths + (mode === 'minor' ? 3 : 0);
}

/** Its pitch class. */
export function tonicOf(key: Key): number {
  return pitchClassOf(7 * tonicPlace(key));
}

export function keyName(key: Key): string {
  const { step, alter } = onLine(tonicPlace(key));
  return `${step}${['♭', '', '♯'][alter + 1]} ${key.mode}`;
}

/** Reads a name such as Eb, F#m or "C minor". */
export function parseKey(text: string): Key {
  const [, letter = '', sign = '', mode = ''] =
    /^([A-Ga-g])([#♯b♭]?)\s*(m|min|minor|maj|major)?$/.exec(text.trim()) ?? [];
  const name = `${letter.toUpperCase()}${sign.replace('#', '♯').replace('b', '♭')} ${/^m(in|$)/.test(mode) ? 'minor' : 'major'}`;
  const key = KEYS.find((each) => keyName(each) === name);
  if (!key) throw new Error(`"${text}" is not a key: write it like G, Eb or F#m`);
  return key;
}

/** The alteration that the signature gives a letter. */
export function alterIn({ fifths }: Key, step: string): number {
  return Math.floor((fifths + 6 - LETTERS.indexOf(step)) / 7);
}

/** The key whose profile correlates best with how long each pitch class sounds, and which needs few accidentals. */
export function estimateKey(notes: readonly Note[]): Key {
  if (notes.length === 0) return C_MAJOR;
  const weights = new Array<number>(12).fill(0);
  for (const { pitch, onset, offset } of notes) weights[pitchClassOf(pitch)] += Math.sqrt(offset - onset + 0.01);
  const centred = (values: readonly number[]): number[] => values.map((value) => value - mean(values));
  const played = centred(weights);
  return minBy(
    KEYS.filter(({ fifths }) => Math.abs(fifths) < 7),
    (key) => {
      const tonic = tonicOf(key);
      const profile = centred(PROFILES[key.mode]);
      const correlation =
        sum(played.map((weight, i) => weight * profile[pitchClassOf(i - tonic)])) /
        (Math.hypot(...played) * Math.hypot(...profile) + 1e-9);
      const inSignature =
        sum(range(key.fifths - 1, key.fifths + 5).map((place) => weights[pitchClassOf(7 * place)])) / sum(weights);
      const framing = [notes[0], notes[notes.length - 1]].filter(({ pitch }) => pitchClassOf(pitch) === tonic).length;
      return 0.005 * Math.abs(key.fifths) - correlation - inSignature - 0.07 * framing;
    },
  );
}

/** A note of the key is spelled as the key has it. Any other leans toward the semitone that it moves to next. */
export function spell(pitch: Pitch, key: Key, next: Pitch = pitch): Spelling {
  const leaning = Math.abs(next - pitch) === 1 ? 2 * (next - pitch) : 0;
  const centre = key.fifths + (key.mode === 'minor' ? 3 : 1.9) + leaning;
  const places = [-24, -12, 0, 12]
    .map((turn) => pitchClassOf(7 * pitch) + turn)
    .filter((place) => place >= -15 && place <= 19);
  const isInKey = (place: number): boolean => place >= key.fifths - 1 && place <= key.fifths + 5;
  const awkwardness = (place: number): number => (place < -8 || place > 12 ? 6 : place < -6 || place > 10 ? 3 : 0);
  const { step, alter } = onLine(
    places.find(isInKey) ?? minBy(places, (place) => Math.abs(place - centre) + awkwardness(place)),
  );
  return { step, alter, octave: (pitch - alter - NATURALS[step]) / 12 - 1 };
}

/** The key in which a part is written that sounds `transposition` semitones from its notes. */
export function writtenKey(key: Key, transposition: number): Key {
  return transposition % 12 === 0 ? key : { ...key, fifths: modulo(key.fifths - 7 * transposition + 5, 12) - 5 };
}

/** The note of a key on a line or space of the staff, counted in steps of the scale from C0. */
export function pitchOnLine(degree: number, key: Key): Pitch {
  const step = Object.keys(NATURALS)[modulo(degree, 7)];
  return 12 * (Math.floor(degree / 7) + 1) + NATURALS[step] + alterIn(key, step);
}

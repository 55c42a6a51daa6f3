// How basses are strung, and what they can therefore play.
import { modulo } from '../util/math';
import { parsePitch, pitchClassName, pitchClassOf, pitchName } from './pitch';
import type { Pitch } from './units';

export const HIGHEST_FRET = 24;
/** What a tab can have. */
export const STRINGS = { most: 8, lowest: 12, highest: 108 };

/** Open strings, lowest first. */
export const TUNINGS = {
  '4-string': { label: '4 strings', strings: [28, 33, 38, 43] },
  'half-step-down': { label: 'Half a step down', strings: [27, 32, 37, 42] },
  'd-standard': { label: 'D standard', strings: [26, 31, 36, 41] },
  'drop-d': { label: 'Drop D', strings: [26, 33, 38, 43] },
  'drop-c-sharp': { label: 'Drop C♯', strings: [25, 32, 37, 42] },
  'drop-c': { label: 'Drop C', strings: [24, 31, 36, 41] },
  bead: { label: 'BEAD', strings: [23, 28, 33, 38] },
  tenor: { label: 'Tenor', strings: [33, 38, 43, 48] },
  '5-string': { label: '5 strings', strings: [23, 28, 33, 38, 43] },
  'drop-a': { label: '5 strings, drop A', strings: [21, 28, 33, 38, 43] },
  'high-c': { label: '5 strings, high C', strings: [28, 33, 38, 43, 48] },
  '6-string': { label: '6 strings', strings: [23, 28, 33, 38, 43, 48] },
} as const satisfies Record<string, { label: string; strings: readonly Pitch[] }>;

export type TuningName = keyof typeof TUNINGS;

/** The tunings that the `range` parameter offers. Stored values rely on this order. */
export const RANGE_TUNINGS: readonly TuningName[] = ['4-string', 'drop-d', 'drop-c', '5-string', '6-string'];

/** A lowest string with no octave is taken to lie from a fifth under the usual one to a third over it. */
const DEEPEST_DROP = 7;
const FLAT_NAMES = ['C', 'D♭', 'D', 'E♭', 'E', 'F', 'G♭', 'G', 'A♭', 'A', 'B♭', 'B'];

function faultOf(strings: readonly Pitch[]): string | undefined {
  if (strings.length === 0 || strings.length > STRINGS.most) return `it must have from 1 to ${STRINGS.most} strings`;
  if (strings.some((pitch, i) => pitch <= strings[i - 1])) return 'each string must be higher than the one before';
  const isWithin = strings.every((pitch) => Number.isInteger(pitch) && isInRange(pitch, STRINGS));
  return isWithin
    ? undefined
    : `its strings must lie from ${pitchName(STRINGS.lowest)} to ${pitchName(STRINGS.highest)}`;
}

/** Whether a tab can be written for these strings. */
export function isTuning(strings: readonly Pitch[]): boolean {
  return faultOf(strings) === undefined;
}

export function presetWith(strings: readonly Pitch[]): TuningName | undefined {
  return (Object.keys(TUNINGS) as TuningName[]).find((name) => TUNINGS[name].strings.join() === strings.join());
}

/** The names of open strings, all in flats if one is usually called so. */
export function stringNames(strings: readonly Pitch[]): string[] {
  const names = strings.map(pitchClassName);
  return names.some((name) => name.endsWith('♭')) ? strings.map((pitch) => FLAT_NAMES[pitchClassOf(pitch)]) : names;
}

/** Note names that `parseTuning` reads back as the same strings. */
export function tuningText(strings: readonly Pitch[]): string {
  return stringNames(strings)
    .map((name, i) => name + pitchName(strings[i]).replace(/^\D+/, ''))
    .join(' ');
}

function noteNamesIn(text: string): string[] {
  const words = text.split(/[\s,;/–-]+/).filter(Boolean);
  // Written in one word, only a small b after a capital is a flat.
  const word = /[A-G]/.test(text) ? words[0] : words.at(0)?.toUpperCase();
  return words.length === 1 && word ? word.split(/(?=[A-G])/) : words;
}

function stringsNamed(names: readonly string[], usualLowest: Pitch): readonly Pitch[] {
  const strings: Pitch[] = [];
  for (const name of names) {
    const floor = (strings.at(-1) ?? usualLowest - DEEPEST_DROP - 1) + 1;
    strings.push(/\d$/.test(name) ? parsePitch(name) : floor + modulo(parsePitch(`${name}1`) - floor, 12));
  }
  const isBare = !names.some((name) => /\d$/.test(name)) && usualLowest === TUNINGS['4-string'].strings[0];
  const octaveUp = strings.map((pitch) => pitch + 12);
  return isBare && presetWith(octaveUp) ? octaveUp : strings;
}

/** A preset's name, or the open strings from the lowest, with or without octaves: `Eb Ab Db Gb`, `DADG`, `B0 E1 A1 D2`. */
export function parseTuning(text: string, usualLowest: Pitch = TUNINGS['4-string'].strings[0]): readonly Pitch[] {
  const simplified = (name: string): string =>
    name
      .toLowerCase()
      .replace(/[#♯]/, 'sharp')
      .replace(/[\s,_-]/g, '');
  const preset = Object.entries(TUNINGS).find(([name, { label }]) =>
    [name, label].map(simplified).includes(simplified(text)),
  );
  if (preset) return preset[1].strings;
  const names = noteNamesIn(text);
  if (names.length < 2 || !names.every((name) => /^([A-G][#♯b♭]?\d?|\d+)$/i.test(name)))
    throw new Error(
      `"${text}" is not a tuning: give its strings from the lowest, like "Eb Ab Db Gb", or one of ${Object.keys(TUNINGS).join(', ')}`,
    );
  const strings = stringsNamed(names, usualLowest);
  const fault = faultOf(strings);
  if (fault) throw new Error(`"${text}" is not a tuning: ${fault}`);
  return strings;
}

export interface PitchRange {
  readonly lowest: Pitch;
  readonly highest: Pitch;
}

export function isInRange(pitch: Pitch, { lowest, highest }: PitchRange): boolean {
  return pitch >= lowest && pitch <= highest;
}

export function rangeOfStrings(strings: readonly Pitch[]): PitchRange {
  return { lowest: strings[0], highest: strings[strings.length - 1] + HIGHEST_FRET };
}

/** What the `range` parameter chooses from: any bass at all, A0 to E5, and then some tunings. */
export const RANGES: readonly (PitchRange & { readonly label: string })[] = [
  { label: 'Any bass', lowest: 21, highest: 76 },
  ...RANGE_TUNINGS.map((name) => TUNINGS[name]).map(({ label, strings }) => ({ label, ...rangeOfStrings(strings) })),
];

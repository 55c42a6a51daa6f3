// How a note is played, beyond its pitch and its time.
import type { Pitch, Semitones } from './units';

/** How a note is reached from the one before, with no new pluck. */
export const TECHNIQUES = ['slide', 'hammer', 'pull'] as const;
export type Technique = (typeof TECHNIQUES)[number];

/** What is written over a slur. */
export const SLUR_LETTERS = { hammer: 'H', pull: 'P' };

export const SLIDE_DIRECTIONS = ['up', 'down'] as const;

/** Bends are written in quarter tones, up to a major third. */
export const BEND_STEP: Semitones = 0.5;
export const WIDEST_WRITTEN_BEND: Semitones = 4;

/** What a note may be marked with. A plain note has none of them. */
export interface Marks {
  readonly technique?: Technique;
  /** The hand slides away at its end, to no note in particular. */
  readonly slideOff?: (typeof SLIDE_DIRECTIONS)[number];
  /** How far the string is bent up, and whether it is let back within the note. */
  readonly bend?: Semitones;
  readonly bendRelease?: boolean;
  readonly vibrato?: boolean;
  /** A muted string is plucked. Its pitch says only where it is written. */
  readonly dead?: boolean;
  /** The transcriber is unsure of it. */
  readonly doubtful?: boolean;
}

const MARK_NAMES = ['technique', 'slideOff', 'bend', 'bendRelease', 'vibrato', 'dead', 'doubtful'] as const;

/** Only the marks that are set. */
export function marksOf(note: Marks): Marks {
  return Object.fromEntries(MARK_NAMES.filter((name) => note[name]).map((name) => [name, note[name]]));
}

/** The nearest bend that can be written, which may be 0. */
export function writtenBend(bend: Semitones): Semitones {
  return Math.min(WIDEST_WRITTEN_BEND, BEND_STEP * Math.round(bend / BEND_STEP));
}

/** Tab counts bends in whole tones. */
export function bendLabel(bend: Semitones): string {
  return bend === 2 ? 'full' : `${Math.floor(bend / 2) || ''}${['', '¼', '½', '¾'][(2 * bend) % 4]}`;
}

export function slurBetween(from: Pitch, to: Pitch): Technique {
  return to > from ? 'hammer' : 'pull';
}

// How a note is played, beyond its pitch and its time.
import type { Pitch, Semitones } from './units';

/** How a note is reached from the one before, with no new pluck. */
export const TECHNIQUES = ['slide', 'hammer', 'pull'] as const;
export type Technique = (typeof TECHNIQUES)[number];

/** What is written over a slur. */
export const SLUR_LETTERS = { hammer: 'H', pull: 'P' };

export const SLIDE_DIRECTIONS = ['up', 'down'] as const;
export type SlideDirection = (typeof SLIDE_DIRECTIONS)[number];

/** 1 for up, −1 for down, and 0 for no slide. */
export function signOf(direction: SlideDirection | undefined): number {
  return direction ? { up: 1, down: -1 }[direction] : 0;
}

/** Bends are written in quarter tones, up to a major third. */
export const BEND_STEP: Semitones = 0.5;
export const WIDEST_WRITTEN_BEND: Semitones = 4;

/** What a note may be marked with. A plain note has none of them. */
export interface Marks {
  readonly technique?: Technique;
  /** It is plucked a few frets away, and the hand slides to it at once. Its onset is the pluck. */
  readonly slideIn?: SlideDirection;
  /** The hand slides away at its end, to no note in particular. */
  readonly slideOff?: SlideDirection;
  /** How far the string is bent up, and whether it is let back within the note. */
  readonly bend?: Semitones;
  readonly bendRelease?: boolean;
  readonly vibrato?: boolean;
  /** It sounds for half of its length. A note that was played short needs no mark: the score gives it a dot. */
  readonly staccato?: boolean;
  /** A muted string is plucked. Its pitch says only where it is written. */
  readonly dead?: boolean;
  /** The transcriber is unsure of it. */
  readonly doubtful?: boolean;
}

export const MARK_NAMES = [
  'technique',
  'slideIn',
  'slideOff',
  'bend',
  'bendRelease',
  'vibrato',
  'staccato',
  'dead',
  'doubtful',
] as const;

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

// The note: one type from the transcriber to the exported file.
import { pitchName } from './pitch';
import type { Marks } from './techniques';
import type { Cents, Pitch, Seconds } from './units';

export type NoteId = number;

export interface Note extends Marks {
  /**
   * In a take that is open for editing, what edits, the selection and undo know it by. A changed note keeps it.
   * @internal
   */
  readonly id?: NoteId;
  readonly onset: Seconds;
  readonly offset: Seconds;
  /** A whole MIDI note number, as it sounds. */
  readonly pitch: Pitch;
  /** From 1 to 127. */
  readonly velocity: number;
  /** Counted from 0, the highest. A single line has none. */
  readonly voice?: number;
  /** The string that it must be played on, from 1, the highest. Without it, the tab chooses. */
  readonly string?: number;
  /** The departure from `pitch`, every `CURVE_STEP` from the onset. */
  readonly curve?: readonly Cents[];
}

export const CURVE_STEP: Seconds = 0.02;
export const USUAL_VELOCITY = 90;

/** Notes that follow each other this closely are struck together, if they go on sounding together. */
const STRUM_STEP: Seconds = 0.04;
const LONGEST_STRUM: Seconds = 0.11;

export function inOrder<Item extends Note>(notes: readonly Item[]): Item[] {
  return notes.toSorted((a, b) => a.onset - b.onset || a.pitch - b.pitch);
}

/** Without the dead notes, whose pitch means nothing and which show no key, tuning or tempo. */
export function pitchedNotes<Item extends Pick<Note, 'dead'>>(notes: readonly Item[]): Item[] {
  return notes.filter(({ dead }) => !dead);
}

/** Such as `G1 at 4.42 s`. */
export function noteLabel({ pitch, onset }: Note): string {
  return `${pitchName(pitch)} at ${onset.toFixed(2)} s`;
}

export function endOf(notes: readonly Note[]): Seconds {
  return notes.reduce((end, { offset }) => Math.max(end, offset), 0);
}

/** Gathers notes, which must be in order, into chords. A single note is a chord of one. */
export function chordsOf<Item extends Note>(notes: readonly Item[], strumStep: Seconds = STRUM_STEP): Item[][] {
  const chords: Item[][] = [];
  for (const note of notes) {
    const chord = chords.at(-1) ?? [];
    const last = chord.at(-1);
    const isNear = last && note.onset - last.onset <= strumStep && note.onset - chord[0].onset < LONGEST_STRUM;
    if (isNear && last.offset - note.onset > note.onset - last.onset) chord.push(note);
    else chords.push([note]);
  }
  return chords;
}

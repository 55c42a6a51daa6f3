// Edits that go by the grid: splitting on it, and moving notes toward it.
import type { Note } from '../music/note';
import type { Quarters, Seconds } from '../music/units';
import { firstIndexWhere, groupBy, minBy, range } from '../util/arrays';
import { type Change, SHORTEST, splitAt } from './edits';
import { placeOf, snapped, timeOf } from './grid';
import type { Piece } from './piece';
import { quantisedNotes } from './time/quantise';

export interface Quantising {
  /** The share of the way to the grid that a note is moved. */
  readonly strength: number;
  /** Otherwise a note keeps its length. */
  readonly movesEnds: boolean;
}

/** A line of the grid within this share of a step of a note's start or end is the one that the player meant there. */
const MEANT = 0.4;
const TOUCHING: Seconds = 0.005;

/** Makes repeated notes of a long one. `step` is the value of each. */
export function splitOnGrid(piece: Piece, notes: readonly Note[], step: Quarters): Change {
  return splitAt(notes, ({ onset, offset }) =>
    range(Math.ceil(placeOf(piece, onset) / step + MEANT), Math.floor(placeOf(piece, offset) / step - MEANT)).map(
      (count) => timeOf(piece, count * step),
    ),
  );
}

/** `written` is the note as the score has it, whose end may have been drawn out to the next note. */
function movedToward(piece: Piece, note: Note, written: Note, { strength, movesEnds }: Quantising): Note {
  const delay = strength * (written.onset - note.onset);
  const ends = [snapped(piece, note.offset), written.offset].filter((end) => end >= written.onset + SHORTEST);
  const end = ends.length > 0 && movesEnds ? minBy(ends, (each) => Math.abs(each - note.offset)) : undefined;
  const offset = note.offset + (end === undefined ? delay : strength * (end - note.offset));
  return { ...note, onset: note.onset + delay, offset };
}

/** Moves notes toward their written places. None comes to overlap the next of its voice, and no slur is broken. */
export function quantiseNotes(piece: Piece, notes: readonly Note[], quantising: Quantising): Change {
  const written = new Map(quantisedNotes(piece).map((note) => [note.id, note]));
  const moved = new Map(
    notes.map((note) => [note, movedToward(piece, note, written.get(note.id) ?? note, quantising)]),
  );
  for (const voice of groupBy(piece.notes, (note) => note.voice ?? 0).values()) {
    for (const note of voice) {
      const next = voice.at(
        firstIndexWhere(voice, ({ onset }) => onset > Math.max(note.onset, note.offset - TOUCHING)),
      );
      if (!next || !(moved.has(note) || moved.has(next))) continue;
      const [now, { onset }] = [moved.get(note) ?? note, moved.get(next) ?? next];
      const isTied = next.technique !== undefined && next.onset - note.offset < TOUCHING;
      if (isTied || now.offset > onset) moved.set(note, { ...now, offset: Math.max(onset, now.onset + SHORTEST) });
    }
  }
  const changed = [...moved].filter(([old, { onset, offset }]) => onset !== old.onset || offset !== old.offset);
  return { removed: changed.map(([old]) => old), added: changed.map(([, note]) => note) };
}

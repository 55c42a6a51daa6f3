// Which note a slide, a hammer-on or a pull-off comes from.
import { chordsOf, type Note } from '../music/note';
import { slurBetween, type Technique } from '../music/techniques';
import type { Seconds } from '../music/units';
import { groupBy, minBy } from '../util/arrays';

export interface Legato {
  readonly from: Note;
  /** The note's own, with a hammer-on or a pull-off named by the way that the pitch now goes. */
  readonly technique: Technique;
}

/** After a longer gap the string no longer sounds. */
const LONGEST_GAP: Seconds = 0.25;

/** For each note that could be reached without a pluck, the one before it in its voice. The notes must be in order. */
export function predecessorsOf(notes: readonly Note[]): Map<Note, Note> {
  const predecessors = new Map<Note, Note>();
  for (const voice of groupBy(notes, (note) => note.voice ?? 0).values()) {
    const chords = chordsOf(voice);
    for (let i = 1; i < chords.length; i++) {
      for (const note of chords[i]) {
        const from = minBy(chords[i - 1], ({ pitch }) => Math.abs(pitch - note.pitch));
        if (from.pitch !== note.pitch && !from.dead && !note.dead) predecessors.set(note, from);
      }
    }
  }
  return predecessors;
}

/** A technique that edits have left with no note to come from is passed over. The notes must be in order. */
export function legatosOf(notes: readonly Note[]): Map<Note, Legato> {
  const legatos = new Map<Note, Legato>();
  if (!notes.some(({ technique }) => technique)) return legatos;
  const left = new Set<Note>();
  for (const [note, from] of predecessorsOf(notes)) {
    if (!note.technique || note.onset - from.offset > LONGEST_GAP || left.has(from)) continue;
    left.add(from);
    legatos.set(note, { from, technique: note.technique === 'slide' ? 'slide' : slurBetween(from.pitch, note.pitch) });
  }
  return legatos;
}

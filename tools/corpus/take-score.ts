// Matches transcribed notes with labels: the right pitch, and an onset within 50 ms.
import type { Note } from '../../music/note';
import type { Seconds } from '../../music/units';
import type { Label } from './corpus';

const TOLERANCE: Seconds = 0.05;

/** For each label its note, if it has one. No note is used twice. */
export function matchNotes(labels: readonly Label[], notes: readonly Note[]): (Note | undefined)[] {
  const free = new Set(notes);
  return labels.map(({ onset, pitch }) => {
    const note = notes.find(
      (each) => each.pitch === pitch && Math.abs(each.onset - onset) <= TOLERANCE && free.has(each),
    );
    if (note) free.delete(note);
    return note;
  });
}

/** In per cent. */
export function fMeasure(labels: readonly Label[], notes: readonly Note[]): number {
  return (200 * matchNotes(labels, notes).filter(Boolean).length) / (labels.length + notes.length);
}

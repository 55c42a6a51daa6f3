// Within Lowdown, dead notes stand among the others. The library's callers get them apart, as `deadNotes`,
// so that a program which plays or counts `notes` need not know of them.
import { inOrder, type Note, pitchedNotes } from '../music/note';

interface Notes {
  readonly notes: readonly Note[];
}

export interface DeadNotes {
  /** Plucks of a muted string, if there are any. Each is marked `dead`. */
  readonly deadNotes?: readonly Note[];
}

export function deadNotesApart<Whole extends Notes>(whole: Whole): Whole & { deadNotes?: Note[] } {
  const deadNotes = whole.notes.filter(({ dead }) => dead);
  return deadNotes.length > 0 ? { ...whole, notes: pitchedNotes(whole.notes), deadNotes } : whole;
}

export function deadNotesAmong<Whole extends Notes & DeadNotes>(whole: Whole): Whole {
  const { notes, deadNotes } = whole;
  if (!deadNotes) return whole;
  const dead = deadNotes.map((note) => (note.dead ? note : { ...note, dead: true }));
  return { ...whole, notes: inOrder([...notes, ...dead]), deadNotes: undefined };
}

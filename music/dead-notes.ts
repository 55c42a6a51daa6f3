// Dead notes stand apart from a piece's notes, since they have no pitch to play or compare. On the page they stand among them.
import { inOrder, type Note } from './note';

export interface Notes {
  /** In order, in the seconds of the recording. */
  readonly notes: readonly Note[];
  /** Likewise. Each is marked `dead`. */
  readonly deadNotes?: readonly Note[];
}

export function deadNotesApart<Item extends Pick<Note, 'dead'>>(
  all: readonly Item[],
): { notes: Item[]; deadNotes?: Item[] } {
  const deadNotes = all.filter(({ dead }) => dead);
  return { notes: all.filter(({ dead }) => !dead), ...(deadNotes.length > 0 && { deadNotes }) };
}

/** The same piece with its dead notes among its notes. */
export function deadNotesAmong<Whole extends Notes>(piece: Whole): Whole {
  const { notes, deadNotes } = piece;
  return deadNotes ? { ...piece, notes: inOrder([...notes, ...deadNotes]), deadNotes: undefined } : piece;
}

// A user's corrections, kept apart from the transcription so that they outlast it.
import { inOrder, type Note } from '../music/note';
import type { Seconds, Semitones } from '../music/units';
import { clamp } from '../util/math';
import { idsOf, withNewId } from './note-ids';

export interface Edits {
  /** Transcribed notes that the user deleted or replaced. One that a later transcription lacks waits for its return. */
  readonly removed: readonly Note[];
  readonly added: readonly Note[];
}

/** One step of editing: the notes of these ids go, and those notes come. */
export type Change = Edits;

export const NO_EDITS: Edits = { removed: [], added: [] };
const SHORTEST: Seconds = 0.02;

/** The transcribed notes as the user has corrected them. */
export function applyEdits(transcribed: readonly Note[], { removed, added }: Edits): Note[] {
  const gone = idsOf(removed);
  return inOrder([...transcribed.filter(({ id }) => !gone.has(id)), ...added]);
}

/** The first note that is made from a removed one keeps its id. Any other is a new note, and gets its own. */
export function identified({ removed, added }: Change): Change {
  const known = removed.filter(({ id }) => id !== undefined);
  const free = idsOf(known);
  return { removed: known, added: added.map((note) => (free.delete(note.id) ? note : withNewId(note))) };
}

/** The change must be `identified`. */
export function recordChange(edits: Edits, change: Change): Edits {
  const [own, going] = [idsOf(edits.added), idsOf(change.removed)];
  return {
    removed: [...edits.removed, ...change.removed.filter(({ id }) => !own.has(id))],
    added: [...edits.added.filter(({ id }) => !going.has(id)), ...change.added],
  };
}

/** A note that the user has changed is no longer doubtful. */
export function edited(note: Note, changes: Partial<Note>): Note {
  return { ...note, ...changes, ...(note.doubtful && { doubtful: undefined }) };
}

/** The notes keep their distances, so all stop when one reaches the start of the take or the end of MIDI's range. */
export function move(notes: readonly Note[], delay: Seconds, interval: Semitones): Change {
  const later = notes.reduce((most, { onset }) => Math.max(most, -onset), delay);
  const higher = notes.reduce((most, { pitch }) => clamp(most, -pitch, 127 - pitch), interval);
  return {
    removed: notes,
    added: notes.map((note) =>
      edited(note, { onset: note.onset + later, offset: note.offset + later, pitch: note.pitch + higher }),
    ),
  };
}

export function resize(notes: readonly Note[], longer: Seconds): Change {
  return {
    removed: notes,
    added: notes.map((note) => edited(note, { offset: Math.max(note.onset + SHORTEST, note.offset + longer) })),
  };
}

/** The notes keep their differences, as far as MIDI's range allows. */
export function accent(notes: readonly Note[], louder: number): Change {
  const added = notes.map((note) => ({ ...note, velocity: clamp(Math.round(note.velocity + louder), 1, 127) }));
  return added.every(({ velocity }, i) => velocity === notes[i].velocity) ? NO_EDITS : { removed: notes, added };
}

/** Says that doubtful notes are right as they are. */
export function confirm(notes: readonly Note[]): Change {
  const doubtful = notes.filter((note) => note.doubtful);
  return { removed: doubtful, added: doubtful.map((note) => edited(note, {})) };
}

/** Cuts each note at `time` if that falls within it, and otherwise in half. */
export function split(notes: readonly Note[], time: Seconds = -1): Change {
  const long = notes.filter(({ onset, offset }) => offset - onset >= 2 * SHORTEST);
  const added = long.flatMap((note) => {
    const cut = time > note.onset + SHORTEST && time < note.offset - SHORTEST ? time : (note.onset + note.offset) / 2;
    return [
      edited(note, { offset: cut, slideOff: undefined }),
      edited(note, {
        onset: cut,
        curve: undefined,
        technique: undefined,
        slideIn: undefined,
        bend: undefined,
        bendRelease: undefined,
      }),
    ];
  });
  return { removed: long, added };
}

/** One note from the first attack to the last release, at the pitch of the longest. */
export function merge(notes: readonly Note[]): Change {
  if (notes.length < 2) return NO_EDITS;
  const longest = notes.reduce((a, b) => (b.offset - b.onset > a.offset - a.onset ? b : a));
  const offset = notes.reduce((last, note) => Math.max(last, note.offset), 0);
  const [{ pitch, dead }, ordered] = [longest, inOrder(notes)];
  const { slideOff } = ordered[ordered.length - 1];
  return { removed: notes, added: [edited(ordered[0], { pitch, dead, offset, slideOff, curve: undefined })] };
}

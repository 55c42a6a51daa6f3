// A user's corrections, kept apart from the transcription so that they outlast it.
import { CURVE_STEP, inOrder, type Note } from '../music/note';
import type { Seconds, Semitones } from '../music/units';
import { clamp } from '../util/math';
import { mean } from '../util/statistics';
import { idsOf, withNewId } from './note-ids';

export interface Edits {
  /** Transcribed notes that the user deleted or replaced. One that a later transcription lacks waits for its return. */
  readonly removed: readonly Note[];
  readonly added: readonly Note[];
}

/** One step of editing: the notes of these ids go, and those notes come. */
export type Change = Edits;

export const NO_EDITS: Edits = { removed: [], added: [] };
/** No edit leaves a shorter note. */
export const SHORTEST: Seconds = 0.02;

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

/** Moves the notes' starts, and leaves their ends and their pitch curves where they are. */
export function trimStart(notes: readonly Note[], later: Seconds): Change {
  const added = notes.map((note) => {
    const onset = Math.max(0, Math.min(note.onset + later, note.offset - SHORTEST));
    const steps = Math.round((onset - note.onset) / CURVE_STEP);
    const curve = note.curve && [
      ...Array<number>(Math.max(0, -steps)).fill(0),
      ...note.curve.slice(Math.max(0, steps)),
    ];
    return edited(note, { onset, ...(curve && { curve: curve.length > 0 ? curve : undefined }) });
  });
  return { removed: notes, added };
}

/** A velocity is rounded and kept within MIDI's range. Notes that stay as they are are no part of the change. */
export function setVelocities(notes: readonly Note[], velocityOf: (note: Note) => number): Change {
  const velocities = notes.map((note) => clamp(Math.round(velocityOf(note)), 1, 127));
  const isChanged = ({ velocity }: Note, i: number): boolean => velocity !== velocities[i];
  return {
    removed: notes.filter(isChanged),
    added: notes.flatMap((note, i) => (isChanged(note, i) ? { ...note, velocity: velocities[i] } : [])),
  };
}

/** The notes keep their differences, as far as MIDI's range allows. */
export function accent(notes: readonly Note[], louder: number): Change {
  return setVelocities(notes, ({ velocity }) => velocity + louder);
}

/** Multiplies the notes' mean velocity by `level`, and each one's distance from it by `level` and `spread`. */
export function scaleVelocities(notes: readonly Note[], level: number, spread: number): Change {
  const usual = mean(notes.map(({ velocity }) => velocity));
  return setVelocities(notes, ({ velocity }) => level * (usual + spread * (velocity - usual)));
}

/** Says that doubtful notes are right as they are. */
export function confirm(notes: readonly Note[]): Change {
  const doubtful = notes.filter((note) => note.doubtful);
  return { removed: doubtful, added: doubtful.map((note) => edited(note, {})) };
}

/** Cuts each note at its own times, which must be in order. One that would leave too short a piece is passed over. */
export function splitAt(notes: readonly Note[], cutsOf: (note: Note) => readonly Seconds[]): Change {
  const plain = { curve: undefined, technique: undefined, slideIn: undefined, bend: undefined, bendRelease: undefined };
  const pieces = notes.map((note) => {
    const cuts = cutsOf(note).filter((cut) => Math.min(cut - note.onset, note.offset - cut) >= SHORTEST);
    return [note.onset, ...cuts].map((onset, i) =>
      edited(note, { onset, ...(i > 0 && plain), ...(i < cuts.length && { offset: cuts[i], slideOff: undefined }) }),
    );
  });
  return {
    removed: notes.filter((_, i) => pieces[i].length > 1),
    added: pieces.filter(({ length }) => length > 1).flat(),
  };
}

/** Cuts each note at `time` if that falls within it, and otherwise in half. */
export function split(notes: readonly Note[], time: Seconds = -1): Change {
  return splitAt(notes, ({ onset, offset }) => [
    time > onset + SHORTEST && time < offset - SHORTEST ? time : (onset + offset) / 2,
  ]);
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

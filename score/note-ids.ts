// The identities of a take's notes, and how they are found again in another transcription of the same recording.
import type { Note, NoteId } from '../music/note';
import type { Seconds } from '../music/units';
import { firstIndexWhere } from '../util/arrays';

/** Another transcription puts the same note within this of where it was. */
const SAME_ATTACK: Seconds = 0.05;

/** No id is given twice, so one that outlives its note or its take never names another. */
let lastId: NoteId = 0;

export function withNewId(note: Note): Note {
  return { ...note, id: ++lastId };
}

export function withoutId(note: Note): Note {
  const copy = { ...note };
  delete copy.id;
  return copy;
}

export function idsOf(notes: readonly Note[]): Set<NoteId | undefined> {
  return new Set(notes.map(({ id }) => id));
}

/** Those of `notes`, which must be in order, that share an attack with `note`. */
export function struckWith(notes: readonly Note[], { onset }: Note): Note[] {
  const from = firstIndexWhere(notes, (note) => note.onset > onset - SAME_ATTACK);
  return notes.slice(
    from,
    firstIndexWhere(notes, (note) => note.onset >= onset + SAME_ATTACK),
  );
}

/** Pairs notes of `fresh`, which must be in order, with `known` ones of the same pitch and attack, the nearest first. */
export function pairsOf(fresh: readonly Note[], known: readonly Note[]): Map<Note, Note> {
  const candidates = known.flatMap((old) =>
    struckWith(fresh, old)
      .filter(({ pitch }) => pitch === old.pitch)
      .map((note) => ({ note, old, distance: Math.abs(note.onset - old.onset) })),
  );
  const [pairs, taken] = [new Map<Note, Note>(), new Set<Note>()];
  for (const { note, old } of candidates.sort((a, b) => a.distance - b.distance)) {
    if (pairs.has(note) || taken.has(old)) continue;
    pairs.set(note, old);
    taken.add(old);
  }
  return pairs;
}

/** The notes of a new transcription, each with the id of the `known` note that it is, or else with a new one. */
export function withInheritedIds(fresh: readonly Note[], known: readonly Note[]): Note[] {
  const pairs = pairsOf(fresh, known);
  return fresh.map((note) => (pairs.has(note) ? { ...note, id: pairs.get(note)?.id } : withNewId(note)));
}

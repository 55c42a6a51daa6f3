// Which transcribed note each stored removal names. Ids are not stored: a note is known by its place in the list.
import type { Note } from '../../music/note';
import type { Field } from '../../util/field';
import { differences, packIntegers, runningSums, unpackIntegers } from '../../util/integers';
import type { Edits } from '../edits';
import { struckWith, withNewId } from '../note-ids';

/** For a removed note that the present transcription lacks. The others are counted from 1. */
const NO_TARGET = 0;

/** Missing for a take with no edits. */
export function packTargets({ removed, added }: Edits, transcribed: readonly Note[]): string | undefined {
  if (removed.length + added.length === 0) return undefined;
  const numbers = new Map(transcribed.map(({ id }, i) => [id, i + 1]));
  return packIntegers(differences(removed.map(({ id }) => numbers.get(id) ?? NO_TARGET)));
}

/** Both lists are in their stored order, with a gap for each note that could not be read. */
export function removedByTargets(
  field: Field,
  removed: readonly (Note | undefined)[],
  transcribed: readonly (Note | undefined)[],
): Note[] {
  return runningSums(unpackIntegers(field, removed.length)).flatMap((target, i) => {
    if (target < NO_TARGET || target > transcribed.length) field.refuse('numbers of notes: it is damaged');
    const note = removed[i];
    return transcribed[target - 1] ?? (note ? withNewId(note) : []);
  });
}

/**
 * Edits with no targets name notes by pitch and attack. They hide what the releases that wrote them hid, which includes
 * a note under an added one of its pitch. The transcribed notes must be in order.
 */
export function removedByAttack({ removed, added }: Edits, transcribed: readonly Note[]): Note[] {
  const named = removed.map((note) => {
    const near = struckWith(transcribed, note);
    const alike = near.filter(({ pitch }) => pitch === note.pitch);
    const lone = near.length === 1 ? near[0] : undefined;
    return alike.find(({ onset }) => onset === note.onset) ?? alike.at(0) ?? lone ?? withNewId(note);
  });
  const covered = added.flatMap(
    (note) => struckWith(transcribed, note).find(({ pitch }) => pitch === note.pitch) ?? [],
  );
  return [...new Set([...named, ...covered])];
}

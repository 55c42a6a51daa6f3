// The edits that a user has just made in one bar.
import type { Note } from '../../music/note';
import { type Draft, pieceOf } from '../draft';
import type { Change } from '../edits';
import type { Piece } from '../piece';
import { barOfStroke } from './repeats';

/** An edit of more notes than a bar of sixteenths has, and of their replacements, is no correction of a riff. */
const MOST_NOTES = 32;

/** What has become of some notes. Both lists are in order. */
export function difference(before: readonly Note[], after: readonly Note[]): Change {
  const [old, present] = [new Set(before), new Set(after)];
  return { removed: before.filter((note) => !present.has(note)), added: after.filter((note) => !old.has(note)) };
}

/** The bars in which a change has begun or taken out a note. One that it has only shortened does not count. */
export function barsOf(piece: Piece, { removed, added }: Change): Set<number> {
  const isShortened = (note: Note, others: readonly Note[]): boolean =>
    others.some(({ onset, pitch }) => onset === note.onset && pitch === note.pitch);
  const struck = [
    ...removed.filter((note) => !isShortened(note, added)),
    ...added.filter((note) => !isShortened(note, removed)),
  ];
  return new Set((struck.length > 0 ? struck : added).map(({ onset }) => barOfStroke(piece, onset)));
}

/** What one step has done, from the edits alone, which are far fewer than the notes. */
function stepBetween({ edits: old }: Draft, { edits }: Draft): Change {
  const own = difference(old.added, edits.added);
  return { removed: [...difference(old.removed, edits.removed).added, ...own.removed], added: own.added };
}

/** The notes as they were before the last steps of a take's history that have all edited one bar, if there are any. */
export function beforeLatestBar(steps: readonly Draft[]): readonly Note[] | undefined {
  const { piece } = steps[steps.length - 1];
  const bars = new Set<number>();
  let first = steps.length - 1;
  for (; first > 0; first--) {
    const change = stepBetween(steps[first - 1], steps[first]);
    const size = change.removed.length + change.added.length;
    if (size === 0 || size > MOST_NOTES) break;
    for (const bar of barsOf(piece, change)) bars.add(bar);
    if (bars.size > 1) break;
  }
  return first < steps.length - 1 ? pieceOf(steps[first]).notes : undefined;
}

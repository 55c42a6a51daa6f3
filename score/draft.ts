// A take as the editor holds it: the transcription, and the user's edits beside it.
import type { Fingerprint } from '../music/fingerprint';
import { inOrder, type Note } from '../music/note';
import { applyEdits, type Edits, NO_EDITS } from './edits';
import { idsOf, pairsOf, struckWith, withInheritedIds, withNewId } from './note-ids';
import { type Piece, withSwing } from './piece';
import type { Placement } from './placement';

export interface Draft {
  /** Its notes are those that were transcribed or imported, without the edits. Each has an id. */
  readonly piece: Piece;
  readonly edits: Edits;
  readonly placement: Placement;
  /** That of the audio that the notes were heard in. A score has none. */
  readonly fingerprint?: Fingerprint;
  /** What is known or was chosen, and so is not estimated again. */
  readonly isTempoSet: boolean;
  readonly isKeySet: boolean;
  readonly isSwingSet?: boolean;
  readonly isTuningSet?: boolean;
  /** Whether the user has put any work into it. Only the stored form has a use for that: earlier releases read it. */
  readonly isEdited: boolean;
}

/** What a new draft knows beside its notes. */
export type DraftOrigin = Omit<Draft, 'piece' | 'edits' | 'isEdited'>;

export function draftOf(piece: Piece, origin: DraftOrigin): Draft {
  return { piece: { ...piece, notes: piece.notes.map(withNewId) }, edits: NO_EDITS, ...origin, isEdited: false };
}

export function pieceOf({ piece, edits }: Draft): Piece {
  return { ...piece, notes: applyEdits(piece.notes, edits) };
}

/**
 * The notes, in order, that the user deleted or changed, and that the present transcription lacks. One that the user's
 * own note stands for is not among them, unless the transcription now has another note there.
 */
export function unmatchedEdits({ piece, edits }: Draft): Note[] {
  const [present, gone] = [idsOf(piece.notes), idsOf(edits.removed)];
  const lacking = inOrder(edits.removed.filter(({ id }) => !present.has(id)));
  const replaced = pairsOf(lacking, edits.added);
  return lacking.filter((note) => !replaced.has(note) || struckWith(piece.notes, note).some(({ id }) => !gone.has(id)));
}

export function withoutUnmatchedEdits(draft: Draft): Draft {
  const unmatched = idsOf(unmatchedEdits(draft));
  return { ...draft, edits: { ...draft.edits, removed: draft.edits.removed.filter(({ id }) => !unmatched.has(id)) } };
}

/** A note that the user had to add, and that the transcriber has now found too, is not played twice. */
function withoutDoubles({ removed, added }: Edits, notes: readonly Note[], old: readonly Note[]): Edits {
  const known = idsOf([...old, ...removed]);
  const doubles = pairsOf(
    notes.filter(({ id }) => !known.has(id)),
    added,
  );
  return { removed: [...removed, ...doubles.keys()], added };
}

function retranscribedStep(draft: Draft, fresh: Piece): Draft {
  const { piece, edits, isTempoSet, isKeySet, isSwingSet, isTuningSet } = draft;
  const { notes, instrument } = fresh;
  const keepsStrings = isTuningSet === true && instrument.name === piece.instrument.name;
  const renewed: Piece = {
    ...piece,
    notes,
    instrument: keepsStrings ? { ...instrument, strings: piece.instrument.strings } : instrument,
    tempo: isTempoSet ? piece.tempo : fresh.tempo,
    key: isKeySet ? piece.key : fresh.key,
  };
  return {
    ...draft,
    piece: isSwingSet ? renewed : withSwing(renewed),
    edits: withoutDoubles(edits, notes, piece.notes),
  };
}

/** The steps of a take's history over a new transcription of its recording. A note has the same id in all of them. */
export function retranscribed(steps: readonly Draft[], fresh: Piece): Draft[] {
  const known = new Map(
    [...steps.flatMap(({ edits }) => edits.removed), ...steps[0].piece.notes].map((note) => [note.id, note]),
  );
  const notes = withInheritedIds(fresh.notes, [...known.values()]);
  return steps.map((draft) => retranscribedStep(draft, { ...fresh, notes }));
}

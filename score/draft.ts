// A take as the editor holds it: the transcription, the user's edits, and their undo history.
import { deadNotesAmong, deadNotesApart } from '../music/dead-notes';
import { applyEdits, type Edits } from './edits';
import { type Piece, withSwing } from './piece';
import type { Placement } from './placement';

export interface Draft {
  /** Its notes are those that were transcribed or imported, without the edits. */
  readonly piece: Piece;
  readonly edits: Edits;
  readonly placement: Placement;
  /** What is known or was chosen, and so is not estimated again. */
  readonly isTempoSet: boolean;
  readonly isKeySet: boolean;
  readonly isSwingSet?: boolean;
  readonly isTuningSet?: boolean;
  /** Whether the user has put any work into it. */
  readonly isEdited: boolean;
}

const MOST_UNDOS = 200;

export function pieceOf({ piece, edits }: Draft): Piece {
  const whole = deadNotesAmong(piece);
  return { ...whole, ...deadNotesApart(applyEdits(whole.notes, edits)) };
}

/** The draft over a new transcription of the same recording. */
export function retranscribed(draft: Draft, fresh: Piece): Draft {
  const { piece, isTempoSet, isKeySet, isSwingSet, isTuningSet } = draft;
  const { notes, deadNotes, instrument } = fresh;
  const keepsStrings = isTuningSet === true && instrument.name === piece.instrument.name;
  const renewed: Piece = {
    ...piece,
    notes,
    deadNotes,
    instrument: keepsStrings ? { ...instrument, strings: piece.instrument.strings } : instrument,
    tempo: isTempoSet ? piece.tempo : fresh.tempo,
    key: isKeySet ? piece.key : fresh.key,
  };
  return { ...draft, piece: isSwingSet ? renewed : withSwing(renewed) };
}

export class DraftHistory {
  private drafts: Draft[];
  private index = 0;

  constructor(first: Draft) {
    this.drafts = [first];
  }

  get current(): Draft {
    return this.drafts[this.index];
  }

  get canUndo(): boolean {
    return this.index > 0;
  }

  get canRedo(): boolean {
    return this.index < this.drafts.length - 1;
  }

  push(changes: Partial<Draft>): void {
    this.drafts = [
      ...this.drafts.slice(0, this.index + 1).slice(-MOST_UNDOS),
      { ...this.current, ...changes, isEdited: true },
    ];
    this.index = this.drafts.length - 1;
  }

  undo(): void {
    if (this.canUndo) this.index--;
  }

  redo(): void {
    if (this.canRedo) this.index++;
  }

  /** Applies a change to every undo and redo step. It adds no step of its own. */
  rewrite(change: (draft: Draft) => Draft): void {
    this.drafts = this.drafts.map(change);
  }
}

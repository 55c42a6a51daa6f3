import { computed, type ReadonlySignal, signal } from '@preact/signals-core';
import type { SelectionPort } from '../../gui/ports';
import type { Note } from '../../music/note';
import { idsOf } from '../../score/note-ids';
import type { Piece } from '../../score/piece';

/** Owns which notes are chosen. It holds their ids, so it follows them through edits, undo and a new transcription. */
export class Selection implements SelectionPort {
  private readonly ids = signal(idsOf([]));
  readonly notes = computed(() => {
    const ids = this.ids.value;
    return this.piece.value?.notes.filter(({ id }) => ids.has(id)) ?? [];
  });

  constructor(private readonly piece: ReadonlySignal<Piece | undefined>) {}

  select(notes: readonly Note[]): void {
    this.ids.value = idsOf(notes);
  }
}

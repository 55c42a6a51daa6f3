import { computed, type ReadonlySignal } from '@preact/signals-core';
import type { TakeOptions } from '../../gui/ports';
import { type Note, pitchedNotes } from '../../music/note';
import type { Settings } from '../../music/parameters';
import type { Semitones } from '../../music/units';
import type { Piece } from '../../score/piece';
import { quantisedNotes } from '../../score/time/quantise';

/** The take as it is sent to a synth. It is derived again only when something that it depends on changes. */
export interface PlayedTake {
  /** With the written timing, and the dead notes, if the user has asked for those. */
  readonly notes: ReadonlySignal<readonly Note[]>;
  /** 0 while bends are off. */
  readonly bendRange: ReadonlySignal<Semitones>;
}

export function playedTake(
  piece: ReadonlySignal<Piece | undefined>,
  options: ReadonlySignal<TakeOptions>,
  settings: ReadonlySignal<Settings>,
): PlayedTake {
  const isQuantised = computed(() => options.value.quantize);
  const hasDeadNotes = computed(() => settings.value.deadNotes === 1);
  const timed = computed(() =>
    !piece.value ? [] : isQuantised.value ? quantisedNotes(piece.value) : piece.value.notes,
  );
  return {
    notes: computed(() => (hasDeadNotes.value ? timed.value : pitchedNotes(timed.value))),
    bendRange: computed(() => (settings.value.bend ? settings.value.bendRange : 0)),
  };
}

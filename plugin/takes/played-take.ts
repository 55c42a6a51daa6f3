import { computed, type ReadonlySignal } from '@preact/signals-core';
import type { TakeOptions } from '../../gui/ports';
import { type Note, pitchedNotes } from '../../music/note';
import type { Settings } from '../../music/parameters';
import type { Articulation } from '../../score/performance';
import type { Piece } from '../../score/piece';
import { quantisedNotes } from '../../score/time/quantise';

/** The take as it is sent to a synth. It is derived again only when something that it depends on changes. */
export interface PlayedTake {
  /** With the written timing, and the dead notes, if the user has asked for those. */
  readonly notes: ReadonlySignal<readonly Note[]>;
  readonly articulation: ReadonlySignal<Articulation>;
}

export function playedTake(
  piece: ReadonlySignal<Piece | undefined>,
  options: ReadonlySignal<TakeOptions>,
  settings: ReadonlySignal<Settings>,
): PlayedTake {
  const isQuantised = computed(() => options.value.quantize);
  const hasDeadNotes = computed(() => settings.value.deadNotes === 1);
  const bendRange = computed(() => (settings.value.bend ? settings.value.bendRange : 0));
  const bendsSlurs = computed(() => settings.value.bendsSlurs === 1);
  const isLegato = computed(() => settings.value.legato === 1);
  const timed = computed(() =>
    !piece.value ? [] : isQuantised.value ? quantisedNotes(piece.value) : piece.value.notes,
  );
  return {
    notes: computed(() => (hasDeadNotes.value ? timed.value : pitchedNotes(timed.value))),
    articulation: computed(() => ({
      bendRange: bendRange.value,
      bendsSlurs: bendsSlurs.value,
      isLegato: isLegato.value,
    })),
  };
}

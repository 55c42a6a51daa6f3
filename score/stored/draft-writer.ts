// A take as the plugin's state holds it. docs/state.md describes the format.
import { deadNotesAmong } from '../../music/dead-notes';
import type { Instrument } from '../../music/instrument';
import type { Note } from '../../music/note';
import type { Draft } from '../draft';
import type { TempoMap } from '../time/tempo-map';
import { SETUP_INSTRUMENT } from './draft-reader';
import { packInstrument } from './packed-instrument';
import { packNotes } from './packed-notes';
import { packTempo } from './packed-tempo';

/** Up to this many marks are shorter as they are. */
const FEW_MARKS = 3;

function storedTempo(map: TempoMap): object {
  return map.length > FEW_MARKS ? packTempo(map) : map;
}

/** Lowdown's curves are in whole cents. A state from elsewhere may have finer ones, which stay as a list. */
function storedNotes(notes: readonly Note[], originals?: readonly Note[]): object {
  return notes.every(({ curve = [] }) => curve.every(Number.isInteger)) ? packNotes(notes, originals) : notes;
}

/** `profile` is the instrument profile that the state's `takeOptions` hold, which is then not stored twice. */
export function storedDraft(draft: Draft, profile?: Instrument): object {
  const { edits, placement } = draft;
  const piece = deadNotesAmong(draft.piece);
  const isProfile = JSON.stringify(piece.instrument) === JSON.stringify(profile);
  const notes = storedNotes(piece.notes);
  const originals = Array.isArray(notes) ? [] : piece.notes;
  return {
    ...draft,
    piece: {
      ...piece,
      instrument: isProfile ? SETUP_INSTRUMENT : packInstrument(piece.instrument),
      notes,
      tempo: storedTempo(piece.tempo),
    },
    edits: { removed: storedNotes(edits.removed, originals), added: storedNotes(edits.added, originals) },
    placement: { ...placement, tempo: placement.tempo && storedTempo(placement.tempo) },
  };
}

// A take as the plugin's state holds it. docs/state.md describes the format.
import type { Instrument } from '../../music/instrument';
import type { Note } from '../../music/note';
import type { Draft } from '../draft';
import { withoutId } from '../note-ids';
import type { TempoMap } from '../time/tempo-map';
import { SETUP_INSTRUMENT, STATE_VERSION } from './draft-reader';
import { packTargets } from './edit-targets';
import { packFingerprint } from './packed-fingerprint';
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
  return notes.every(({ curve = [] }) => curve.every(Number.isInteger))
    ? packNotes(notes, originals)
    : notes.map(withoutId);
}

/** `profile` is the instrument profile that the state's `takeOptions` hold, which is then not stored twice. */
export function storedDraft(draft: Draft, profile?: Instrument): object {
  const { piece, edits, placement, fingerprint } = draft;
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
    edits: {
      removed: storedNotes(edits.removed, originals),
      added: storedNotes(edits.added, originals),
      targets: packTargets(edits, piece.notes),
    },
    placement: { ...placement, tempo: placement.tempo && storedTempo(placement.tempo) },
    fingerprint: fingerprint && packFingerprint(fingerprint),
  };
}

/** A state that gives the plugin this take to follow, and changes nothing else. */
export function writeTakeState(draft: Draft): string {
  return `${JSON.stringify({ version: STATE_VERSION, settings: { follow: 1 }, take: storedDraft(draft) })}\n`;
}

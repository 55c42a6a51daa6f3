// Choosing notes, and placing new ones, as an editor does.
import { type Note, USUAL_VELOCITY } from '../music/note';
import type { Pitch, Seconds } from '../music/units';
import { later, snapped } from './grid';
import type { Piece } from './piece';
import { beatTicks, isCompound, QUARTER } from './time/meter';

/** A new note on the grid, half a beat long or up to the next note. */
export function newNote(piece: Piece, time: Seconds, pitch: Pitch): Note {
  const onset = snapped(piece, time);
  const length = beatTicks(piece.meter) / QUARTER / (isCompound(piece.meter) ? 3 : 2);
  const next = piece.notes.find((note) => note.onset > onset + 0.05);
  const nearest = piece.notes
    .filter((note) => Math.abs(note.onset - onset) < 2)
    .sort((a, b) => Math.abs(a.pitch - pitch) - Math.abs(b.pitch - pitch))
    .at(0);
  return {
    onset,
    offset: Math.min(later(piece, onset, length), next?.onset ?? Infinity),
    pitch,
    velocity: nearest?.velocity ?? USUAL_VELOCITY,
    voice: nearest?.voice,
  };
}

/** The note before or after the selection, or with none the nearest that way from `cursor`. */
export function neighbourOf(
  notes: readonly Note[],
  selection: readonly Note[],
  direction: 1 | -1,
  cursor: Seconds,
): Note | undefined {
  const chosen = new Set(selection);
  if (selection.length === 0)
    return direction > 0 ? notes.find(({ onset }) => onset >= cursor) : notes.findLast(({ onset }) => onset < cursor);
  const edge =
    direction > 0 ? notes.findLastIndex((note) => chosen.has(note)) : notes.findIndex((note) => chosen.has(note));
  return notes[edge + direction] ?? notes[edge];
}

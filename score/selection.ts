// Choosing notes, and placing new ones, as an editor does.
import { type Note, USUAL_VELOCITY } from '../music/note';
import type { Pitch, Quarters, Seconds } from '../music/units';
import { firstIndexWhere } from '../util/arrays';
import type { Piece } from './piece';
import { beatTicks, isCompound, QUARTER } from './time/meter';
import { isTripletGrid, swingIn } from './time/quantise';
import { swung, unswung } from './time/swing';
import { positionAt, timeAt } from './time/tempo-map';

/** The step by which notes are nudged and placed: a sixteenth, a triplet eighth on such a grid, or a swung eighth. */
export function stepOf(piece: Piece): Quarters {
  return isTripletGrid(piece.grid) ? 1 / 3 : swingIn(piece, piece.meter)?.unit === '1/8' ? 1 / 2 : 1 / 4;
}

/** The written place of a moment. In swing, the grid is swung too. */
function placeOf(piece: Piece, time: Seconds): Quarters {
  return unswung(QUARTER * positionAt(piece.tempo, time), swingIn(piece, piece.meter)) / QUARTER;
}

function timeOf(piece: Piece, place: Quarters): Seconds {
  return timeAt(piece.tempo, swung(QUARTER * place, swingIn(piece, piece.meter)) / QUARTER);
}

/** The time that lies `distance` after another. */
export function later(piece: Piece, time: Seconds, distance: Quarters): Seconds {
  return timeOf(piece, placeOf(piece, time) + distance);
}

export function snapped(piece: Piece, time: Seconds): Seconds {
  const step = stepOf(piece);
  return Math.max(0, timeOf(piece, step * Math.round(placeOf(piece, time) / step)));
}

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

/** The doubtful note before or after a moment. It goes round at the ends. */
export function nextDoubtful(notes: readonly Note[], from: Note | Seconds, direction: 1 | -1): Note | undefined {
  const index =
    typeof from === 'number' ? firstIndexWhere(notes, ({ onset }) => onset >= from) - 0.5 : notes.indexOf(from);
  const isDoubtful = ({ doubtful }: Note): boolean => doubtful === true;
  return direction > 0
    ? (notes.find((note, i) => i > index && isDoubtful(note)) ?? notes.find(isDoubtful))
    : (notes.findLast((note, i) => i < index && isDoubtful(note)) ?? notes.findLast(isDoubtful));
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

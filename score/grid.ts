// The editor's grid, which follows the take's tempo and swing.
import type { Quarters, Seconds } from '../music/units';
import type { Piece } from './piece';
import { QUARTER } from './time/meter';
import { isTripletGrid, swingIn } from './time/quantise';
import { swung, unswung } from './time/swing';
import { positionAt, timeAt } from './time/tempo-map';

/** The step by which notes are nudged and placed: a sixteenth, a triplet eighth on such a grid, or a swung eighth. */
export function stepOf(piece: Piece): Quarters {
  return isTripletGrid(piece.grid) ? 1 / 3 : swingIn(piece, piece.meter)?.unit === '1/8' ? 1 / 2 : 1 / 4;
}

/** The written place of a moment. In swing, the grid is swung too. */
export function placeOf(piece: Piece, time: Seconds): Quarters {
  return unswung(QUARTER * positionAt(piece.tempo, time), swingIn(piece, piece.meter)) / QUARTER;
}

export function timeOf(piece: Piece, place: Quarters): Seconds {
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

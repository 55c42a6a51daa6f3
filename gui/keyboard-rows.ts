// The rows of a piano roll.
import { pitchClassName, pitchClassOf, pitchName } from '../music/pitch';
import type { Pitch } from '../music/units';
import { range } from '../util/arrays';
import { largest, smallest } from '../util/statistics';
import { COLOURS } from './theme';

/** The width of the rows' names. */
export const GUTTER = 26;

export interface Rows {
  readonly lowest: Pitch;
  readonly highest: Pitch;
  readonly top: number;
  readonly rowHeight: number;
}

/** Rows that hold the pitches with a little room, and the bottom of a bass if there are none. */
export function rowsFor(pitches: readonly Pitch[], top: number, height: number, fewest: number): Rows {
  const [low, high] = pitches.length > 0 ? [smallest(pitches), largest(pitches)] : [28, 48];
  const room = Math.max(2, Math.ceil((fewest - (high - low + 1)) / 2));
  const [lowest, highest] = [Math.max(0, low - room), Math.min(127, high + room)];
  return { lowest, highest, top, rowHeight: (height - top) / (highest - lowest + 1) };
}

/** The top of a pitch's row. */
export function yOf({ highest, top, rowHeight }: Rows, pitch: Pitch): number {
  return top + (highest - pitch) * rowHeight;
}

export function isBlackKey(pitch: Pitch): boolean {
  return pitchClassName(pitch).length > 1;
}

/** The Cs, and the Es and As too where there is room. */
export function namedPitches({ lowest, highest, rowHeight }: Rows): Pitch[] {
  const named = rowHeight > 4.5 ? [0, 4, 9] : [0];
  return range(lowest + 1, highest - 1).filter((pitch) => named.includes(pitchClassOf(pitch)));
}

export function paintRows(pen: CanvasRenderingContext2D, rows: Rows, width: number): void {
  for (let pitch = rows.lowest; pitch <= rows.highest; pitch++) {
    pen.fillStyle = isBlackKey(pitch) ? COLOURS.well : COLOURS.shade;
    pen.fillRect(0, yOf(rows, pitch), width, rows.rowHeight);
  }
}

export function paintRowNames(pen: CanvasRenderingContext2D, rows: Rows): void {
  pen.fillStyle = COLOURS.well;
  pen.fillRect(0, rows.top, GUTTER - 2, yOf(rows, rows.lowest - 1));
  pen.fillStyle = COLOURS.muted;
  for (const pitch of namedPitches(rows)) pen.fillText(pitchName(pitch), 4, yOf(rows, pitch) + rows.rowHeight / 2);
}

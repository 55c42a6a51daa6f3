// The piano roll's keyboard and its lane of velocities.
import { pitchClassOf, pitchName } from '../../music/pitch';
import type { Pitch } from '../../music/units';
import { range } from '../../util/arrays';
import { isBlackKey, namedPitches, yOf } from '../keyboard-rows';
import { COLOURS } from '../theme';
import type { RollSurface } from './roll-surface';
import type { Box } from './surface';

const KEYS = { white: '#d5d9e2', black: '#1a1c22', edge: '#7d8494' };
/** A black key's length, as a share of a white one's. */
const BLACK_LENGTH = 0.45;
const [C, F] = [0, 5];

export function paintKeyboard(
  pen: CanvasRenderingContext2D,
  { rows, keyboardWidth }: RollSurface,
  pressed: ReadonlySet<Pitch>,
): void {
  const { lowest, highest, top, rowHeight } = rows;
  const width = keyboardWidth - 2;
  pen.fillStyle = KEYS.white;
  pen.fillRect(0, top, width, yOf(rows, lowest - 1) - top);
  for (const pitch of range(lowest, highest)) {
    const y = yOf(rows, pitch);
    pen.fillStyle = KEYS.edge;
    if (isBlackKey(pitch)) pen.fillRect(0, y + rowHeight / 2, width, 0.5);
    else if ([C, F].includes(pitchClassOf(pitch))) pen.fillRect(0, y + rowHeight, width, 0.5);
    pen.fillStyle = pressed.has(pitch) ? COLOURS.accent : KEYS.black;
    if (isBlackKey(pitch) || pressed.has(pitch))
      pen.fillRect(0, y, isBlackKey(pitch) ? BLACK_LENGTH * width : width, rowHeight);
  }
  pen.fillStyle = KEYS.black;
  for (const pitch of namedPitches(rows))
    pen.fillText(pitchName(pitch), BLACK_LENGTH * width + 2, yOf(rows, pitch) + rowHeight / 2 + 0.5);
}

export function paintLane(pen: CanvasRenderingContext2D, { lane }: RollSurface, left: number, width: number): void {
  pen.fillStyle = COLOURS.panel;
  pen.fillRect(left, lane.top, width, lane.height);
}

export function paintLaneName(pen: CanvasRenderingContext2D, surface: RollSurface): void {
  paintLane(pen, surface, 0, surface.keyboardWidth - 2);
  pen.fillStyle = COLOURS.muted;
  pen.fillText('Vel.', 6, surface.lane.top + surface.lane.height / 2);
}

export function paintStem(
  pen: CanvasRenderingContext2D,
  { x, y, width, height }: Box,
  velocity: number,
  colour: string,
): void {
  const length = ((height - 2) * velocity) / 127;
  pen.fillStyle = colour;
  pen.fillRect(x + 2, y + height - length, 1.5, length);
  pen.fillRect(x + 2, y + height - length, width - 2, 2);
}

// How a note looks in the piano roll, with its pitch curve and its techniques.
import { CURVE_STEP, type Note } from '../../music/note';
import { pitchName } from '../../music/pitch';
import { signOf } from '../../music/techniques';
import type { Legato } from '../../score/legato';
import { COLOURS } from '../theme';
import type { Box } from './surface';

/** A departure of less than this many cents is not drawn, nor that of the attack's first steps. */
const SMALLEST_CURVE = 30;
const ATTACK_STEPS = 4;
const SLIDE_WIDTH = 7;
/** Of a slide in or off, in rows. */
const SLIDE_HEIGHT = 1.5;
const NAME_WIDTH = 24;

function stroke(pen: CanvasRenderingContext2D, points: readonly (readonly [number, number])[]): void {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
  pen.stroke();
}

function labelOf({ pitch, bend, vibrato, staccato }: Note): string {
  return `${pitchName(pitch)}${bend ? ' ↑' : ''}${vibrato ? ' ~' : ''}${staccato ? ' •' : ''}`;
}

function paintDeadNote(pen: CanvasRenderingContext2D, { x, y, width, height }: Box, colour: string): void {
  const [right, middle, half] = [x + Math.min(width, 10), y + height / 2, Math.max(3, Math.min(5, height / 2))];
  pen.strokeStyle = colour;
  for (const side of [-half, half])
    stroke(pen, [
      [x, middle + side],
      [right, middle - side],
    ]);
}

/** `scale` is in pixels a second. */
export function paintNote(pen: CanvasRenderingContext2D, box: Box, colour: string, scale: number): void {
  const { note, x, y, width, height } = box;
  const middle = y + height / 2;
  if (note.dead) return paintDeadNote(pen, box, colour);
  pen.fillStyle = colour;
  pen.globalAlpha = 0.55 + (0.45 * note.velocity) / 127;
  pen.beginPath();
  pen.roundRect(x, y, width, height, 2);
  pen.fill();
  pen.globalAlpha = 1;
  const isNamed = width > NAME_WIDTH && height >= 8;
  pen.fillStyle = COLOURS.well;
  if (isNamed) pen.fillText(labelOf(note), x + 2, middle + 0.5, width - 3);
  // Colour alone would not tell everyone.
  pen.fillStyle = colour;
  if (note.doubtful) pen.fillText('?', x + 1, y - 5);
  pen.strokeStyle = COLOURS.text;
  if (note.slideIn)
    stroke(pen, [
      [x - SLIDE_WIDTH, middle + signOf(note.slideIn) * SLIDE_HEIGHT * height],
      [x + 1, middle],
    ]);
  if (note.slideOff)
    stroke(pen, [
      [x + width - 1, middle],
      [x + width + SLIDE_WIDTH, middle - signOf(note.slideOff) * SLIDE_HEIGHT * height],
    ]);
  if (!note.curve?.slice(ATTACK_STEPS).some((cents) => Math.abs(cents) > SMALLEST_CURVE)) return;
  const points = note.curve.map(
    (cents, i) => [x + Math.min(width, i * CURVE_STEP * scale), middle - (height * cents) / 100] as const,
  );
  stroke(
    pen,
    points.filter(([at]) => !isNamed || at > x + NAME_WIDTH - 6),
  );
}

/** A slide is a straight line from the note before, and a hammer-on or a pull-off a curve. */
export function paintLegato(
  pen: CanvasRenderingContext2D,
  { note, x, y, height }: Box,
  { from, technique }: Legato,
): void {
  const middle = y + height / 2;
  const start = middle + (note.pitch - from.pitch) * height;
  pen.strokeStyle = COLOURS.text;
  pen.beginPath();
  pen.moveTo(x - SLIDE_WIDTH, start);
  if (technique === 'slide') pen.lineTo(x + 1, middle);
  else pen.quadraticCurveTo(x - SLIDE_WIDTH, middle, x + 1, middle);
  pen.stroke();
}

// What the piano roll shows beside the take's notes: its salience, and notes that it might have.
import type { Note } from '../../music/note';
import { FULL_STRENGTH, type Salience } from '../../music/salience';
import { traceAt } from '../../score/heard/traces';
import type { Point } from '../pointer';
import { COLOURS } from '../theme';
import type { Editor } from './editor';
import type { RollSurface } from './roll-surface';
import type { Rectangle, Surface } from './surface';

/** Far out, a pixel shows the strongest of so many of its steps. */
const MOST_STEPS = 4;
const OPACITY = 0.75;
/** The question mark above a note's start is this large. */
const MARK = 10;

export function paintSalience(
  pen: CanvasRenderingContext2D,
  { rows, step }: Salience,
  surface: RollSurface,
  view: Rectangle,
): void {
  const { lowest, highest, top, rowHeight } = surface.rows;
  const [left, width, height] = [Math.floor(view.x), Math.ceil(view.width) + 1, highest - lowest + 1];
  const image = new ImageData(width, height);
  const stepsPerPixel = 1 / (surface.scale * step);
  const stride = Math.ceil(stepsPerPixel / MOST_STEPS);
  for (let y = 0; y < height; y++) {
    const row = rows.get(highest - y);
    for (let x = 0; row && x < width; x++) {
      const first = Math.round(surface.timeAt({ x: left + x }) / step);
      let strength = 0;
      for (let i = 0; i < stepsPerPixel; i += stride) strength = Math.max(strength, row[first + i] ?? 0);
      image.data[4 * (y * width + x) + 3] = 255 * OPACITY * (strength / FULL_STRENGTH) ** 0.7;
    }
  }
  const sheet = Object.assign(document.createElement('canvas'), { width, height });
  const ink = sheet.getContext('2d');
  if (!ink) return;
  ink.putImageData(image, 0, 0);
  Object.assign(ink, { globalCompositeOperation: 'source-in', fillStyle: COLOURS.salience }).fillRect(
    0,
    0,
    width,
    height,
  );
  pen.imageSmoothingEnabled = false;
  pen.drawImage(sheet, left, top, width, height * rowHeight);
}

/** Those in view, as dashed outlines. */
export function paintOutlines(
  pen: CanvasRenderingContext2D,
  notes: readonly Note[],
  colour: string,
  surface: RollSurface,
  view: Rectangle,
): void {
  pen.save();
  pen.strokeStyle = pen.fillStyle = colour;
  pen.lineWidth = 1.5;
  pen.setLineDash([3, 2]);
  for (const note of notes) {
    const { x, y, width, height } = surface.areaOf(note);
    if (x > view.x + view.width || x + width < view.x) continue;
    pen.strokeRect(x, y, width, height);
    if (note.doubtful) pen.fillText('?', x + 1, y - MARK / 2);
  }
  pen.restore();
}

/** The note that a click on no note adds: one that is marked as missing, or else the trace that is there. */
export function heardAt(point: Point, surface: Surface, { missed, salience }: Editor): Note | undefined {
  if (!salience || !surface.areaOf || surface.isInRuler(point) || surface.isInLane?.(point)) return undefined;
  const isMarkedHere = (note: Note): boolean => {
    const { x = NaN, y = NaN, width = 0, height = 0 } = surface.areaOf?.(note) ?? {};
    const [right, down] = [point.x - x, point.y - y];
    return right >= 0 && down <= height && (down >= 0 ? right <= width : down >= -MARK && right <= MARK);
  };
  return missed.find(isMarkedHere) ?? traceAt(salience, surface.timeAt(point), surface.pitchAt(point));
}

// Hit testing for a view of the notes. Points are in the pixels of the whole scrolled content.
import type { Note } from '../../music/note';
import type { Pitch, Seconds } from '../../music/units';
import type { TextKind } from '../../score/texts';
import type { Point } from '../pointer';

export interface Rectangle extends Point {
  readonly width: number;
  readonly height: number;
}

export interface Box extends Rectangle {
  readonly note: Note;
  /** What a drag up or down changes, and by how many pixels for a semitone, a string or a step of velocity. */
  readonly changes: 'pitch' | 'string' | 'velocity';
  readonly pixelsPerStep: number;
}

/** Its notes stand in one line that scrolls sideways, or in several that scroll down. */
export interface Surface {
  readonly width: number;
  /** Missing if it is one line. */
  readonly height?: number;
  /** The width of a keyboard that stays at the left edge. */
  readonly keyboardWidth?: number;
  /** At least the notes that lie in an area. */
  boxesIn(area: Rectangle): readonly Box[];
  /** A moment, as a stroke through its line. */
  placeOf(time: Seconds): Rectangle;
  /** A time range, as a piece of each line that it touches. */
  spansOf(from: Seconds, until: Seconds): Rectangle[];
  timeAt(point: Point): Seconds;
  pitchAt(point: Point): Pitch;
  isInRuler(point: Point): boolean;
  /** Only the roll has a lane of velocities, and notes whose starts can be trimmed. */
  isInLane?(point: Point): boolean;
  /** Only the roll shows notes that are not in the take, and so can say where any would be. */
  areaOf?(note: Note): Rectangle;
  /** Only the score has rows for words. */
  textKindAt?(point: Point): TextKind | undefined;
}

export interface Hit {
  readonly box: Box;
  readonly part: 'start' | 'body' | 'end';
}

/** The height of the strip at the top of a line, where the cursor and the loop are set. */
export const RULER = 16;
/** A sideways slip of fewer pixels than this leaves a note's played timing alone. */
export const SLIP = 6;
const SLACK = 2;
const HANDLE = 6;
const START_HANDLE = 3;

export function rectangleBetween(a: Point, b: Point): Rectangle {
  return { x: Math.min(a.x, b.x), y: Math.min(a.y, b.y), width: Math.abs(a.x - b.x), height: Math.abs(a.y - b.y) };
}

export function boxAt(surface: Surface, { x, y }: Point): Hit | undefined {
  const box = surface
    .boxesIn({ x: x - SLACK, y, width: 2 * SLACK, height: 0 })
    .findLast(
      (each) =>
        x >= each.x - 1 &&
        x <= each.x + each.width + SLACK &&
        Math.abs(y - each.y - each.height / 2) <= each.height / 2 + SLACK,
    );
  if (!box) return undefined;
  if (box.changes === 'velocity') return { box, part: 'body' };
  if (x > box.x + box.width - Math.min(HANDLE, box.width / 3)) return { box, part: 'end' };
  return { box, part: surface.isInLane && x < box.x + Math.min(START_HANDLE, box.width / 6) ? 'start' : 'body' };
}

export function boxesWithin(surface: Surface, area: Rectangle): Box[] {
  const [right, bottom] = [area.x + area.width, area.y + area.height];
  return surface
    .boxesIn(area)
    .filter(({ x, y, width, height }) => x < right && x + width > area.x && y < bottom && y + height > area.y);
}

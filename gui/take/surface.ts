// Hit testing for a view of the notes. Points are in the pixels of the whole scrolled content.
import type { Note } from '../../music/note';
import type { Pitch, Seconds } from '../../music/units';
import type { Point } from '../pointer';

export interface Box {
  readonly note: Note;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Surface {
  readonly width: number;
  readonly pixelsPerSemitone: number;
  /** The notes that lie between two places. */
  boxesIn(left: number, right: number): readonly Box[];
  xOf(time: Seconds): number;
  timeAt(x: number): Seconds;
  pitchAt(point: Point): Pitch;
}

/** The height of the strip at the top, where the cursor and the loop are set. */
export const RULER = 16;
const SLACK = 2;
const HANDLE = 6;

export function boxAt(surface: Surface, { x, y }: Point): { box: Box; isAtEnd: boolean } | undefined {
  const box = surface
    .boxesIn(x - SLACK, x + SLACK)
    .findLast(
      (each) =>
        x >= each.x - 1 &&
        x <= each.x + each.width + SLACK &&
        Math.abs(y - each.y - each.height / 2) <= each.height / 2 + SLACK,
    );
  return box && { box, isAtEnd: x > box.x + box.width - Math.min(HANDLE, box.width / 3) };
}

export function boxesWithin(surface: Surface, a: Point, b: Point): Box[] {
  const [left, right, top, bottom] = [Math.min(a.x, b.x), Math.max(a.x, b.x), Math.min(a.y, b.y), Math.max(a.y, b.y)];
  return surface
    .boxesIn(left, right)
    .filter(({ x, y, width, height }) => x < right && x + width > left && y < bottom && y + height > top);
}

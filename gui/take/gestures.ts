// Pointer gestures, in the piano roll and in the score alike.
import type { Note } from '../../music/note';
import type { Seconds } from '../../music/units';
import { type Change, move, resize } from '../../score/edits';
import type { Piece } from '../../score/piece';
import { snapped } from '../../score/selection';
import type { Point } from '../pointer';
import type { Editor } from './editor';
import { boxAt, boxesWithin, RULER, type Surface } from './surface';

/** What a drag shows while it lasts. */
export interface Preview {
  readonly marquee?: readonly [Point, Point];
  /** How far the selected notes are moved, and how much wider they are drawn. */
  readonly shift?: Point;
  readonly growth?: number;
  readonly label?: Note;
}

/** Called with each place that the pointer reaches, and returns what to show and what to do if it is released there. */
export type Gesture = (point: Point, isFree: boolean) => { preview: Preview; finish: () => void };

/** A sideways slip of fewer pixels than this leaves a note's played timing alone. */
const SLIP = 6;
const SHORTEST_LOOP: Seconds = 0.1;

function rulerGesture(start: Point, surface: Surface, editor: Editor, piece: Piece): Gesture {
  return (point) => {
    const [from, until] = [start.x, point.x].sort((a, b) => a - b).map((x) => snapped(piece, surface.timeAt(x)));
    if (until - from < SHORTEST_LOOP) return { preview: {}, finish: () => editor.setCursor(surface.timeAt(start.x)) };
    return {
      preview: {
        marquee: [
          { x: start.x, y: 0 },
          { x: point.x, y: RULER },
        ],
      },
      finish: () => editor.setLoop({ from, until }),
    };
  };
}

function noteGesture(
  start: Point,
  surface: Surface,
  editor: Editor,
  piece: Piece,
  note: Note,
  notes: readonly Note[],
  isResizing: boolean,
): Gesture {
  const edge = isResizing ? note.offset : note.onset;
  return (point, isFree) => {
    const wanted = edge + surface.timeAt(point.x) - surface.timeAt(start.x);
    const delay = Math.abs(point.x - start.x) < SLIP ? 0 : (isFree ? wanted : snapped(piece, wanted)) - edge;
    const interval = isResizing ? 0 : Math.round((start.y - point.y) / surface.pixelsPerSemitone);
    const distance = surface.xOf(edge + delay) - surface.xOf(edge);
    const change = (): Change => (isResizing ? resize(notes, delay) : move(notes, delay, interval));
    return {
      preview: isResizing
        ? { growth: distance }
        : {
            shift: { x: distance, y: -interval * surface.pixelsPerSemitone },
            label: { ...note, pitch: note.pitch + interval },
          },
      finish: () =>
        delay !== 0 || interval !== 0
          ? editor.apply(change())
          : editor.select(notes.length > 1 && !isFree ? [note] : notes),
    };
  };
}

/** Acts on a press, and returns what the drag that follows it does. */
export function beginGesture(
  start: Point,
  isAdding: boolean,
  surface: Surface,
  editor: Editor,
  piece: Piece,
): Gesture | undefined {
  const { selection, select } = editor;
  if (start.y < RULER) return rulerGesture(start, surface, editor, piece);
  const hit = boxAt(surface, start);
  if (!hit) {
    return (point) => {
      const isClick = Math.hypot(point.x - start.x, point.y - start.y) < SLIP;
      const finish = (): void => {
        select([...(isAdding ? selection : []), ...boxesWithin(surface, start, point).map(({ note }) => note)]);
        if (isClick && !isAdding) editor.setCursor(surface.timeAt(start.x));
      };
      return { preview: isClick ? {} : { marquee: [start, point] }, finish };
    };
  }
  const { note } = hit.box;
  const isChosen = selection.includes(note);
  const notes = isAdding
    ? isChosen
      ? selection.filter((other) => other !== note)
      : [...selection, note]
    : isChosen
      ? selection
      : [note];
  select(notes);
  return isAdding ? undefined : noteGesture(start, surface, editor, piece, note, notes, hit.isAtEnd);
}

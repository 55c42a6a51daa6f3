// Pointer gestures, in the piano roll and in the score alike.
import { type Note, USUAL_VELOCITY } from '../../music/note';
import { pitchName } from '../../music/pitch';
import type { Pitch, Seconds } from '../../music/units';
import { accent, type Change, move, resize } from '../../score/edits';
import { moveAcross } from '../../score/fingering';
import { snapped } from '../../score/selection';
import { clamp } from '../../util/math';
import type { Point } from '../pointer';
import type { Editor } from './editor';
import { type Box, boxAt, boxesWithin, type Rectangle, rectangleBetween, RULER, type Surface } from './surface';

/** What a drag shows while it lasts. */
export interface Preview {
  readonly marquees?: readonly Rectangle[];
  /** The box that is held. The selected ones of its kind are moved, or drawn wider. */
  readonly held?: Box;
  readonly change?: Partial<Rectangle>;
  readonly label?: string;
}

/** Called with each place that the pointer reaches, and returns what to show and what to do if it is released there. */
export type Gesture = (point: Point, isFree: boolean) => { preview: Preview; finish: () => void };

/** What a gesture acts on. */
export interface Scene {
  readonly surface: Surface;
  readonly editor: Editor;
}

/** A sideways slip of fewer pixels than this leaves a note's played timing alone. */
const SLIP = 6;
const SHORTEST_LOOP: Seconds = 0.1;

function rulerGesture(start: Point, { surface, editor }: Scene): Gesture {
  return (point) => {
    const [from, until] = [start, point]
      .map((each) => snapped(editor.piece, surface.timeAt(each)))
      .sort((a, b) => a - b);
    if (until - from < SHORTEST_LOOP) return { preview: {}, finish: () => editor.setCursor(surface.timeAt(start)) };
    const marquees = surface.spansOf(from, until).map((span) => ({ ...span, height: RULER }));
    return { preview: { marquees }, finish: () => editor.setLoop({ from, until }) };
  };
}

/** Sounds a note whenever it is called with another pitch than the last. */
function sounding(editor: Editor, note: Note): (pitch: Pitch) => void {
  let last = NaN;
  return (pitch) => {
    if (pitch !== last) editor.audition({ ...note, pitch: clamp(pitch, 0, 127) });
    last = pitch;
  };
}

export function keyboardGesture({ surface, editor }: Scene): Gesture {
  const sound = sounding(editor, { onset: 0, offset: Infinity, pitch: 0, velocity: USUAL_VELOCITY });
  return (point) => {
    sound(surface.pitchAt(point));
    return { preview: {}, finish: () => undefined };
  };
}

function velocityGesture(start: Point, { editor }: Scene, held: Box, notes: readonly Note[]): Gesture {
  editor.audition(held.note);
  return (point) => {
    const { velocity } = held.note;
    const louder = clamp(Math.round((start.y - point.y) / held.pixelsPerStep), 1 - velocity, 127 - velocity);
    return {
      preview: { held, label: `velocity ${velocity + louder}` },
      finish: () => editor.apply(accent(notes, louder)),
    };
  };
}

function noteGesture(start: Point, scene: Scene, held: Box, notes: readonly Note[], isResizing: boolean): Gesture {
  const { surface, editor } = scene;
  const { piece } = editor;
  const { note, changes, pixelsPerStep } = held;
  const edge = isResizing ? note.offset : note.onset;
  const sound = sounding(editor, note);
  return (point, isFree) => {
    // A drag stays in the line where it began.
    const wanted = edge + surface.timeAt({ x: point.x, y: start.y }) - surface.timeAt(start);
    const delay = Math.abs(point.x - start.x) < SLIP ? 0 : (isFree ? wanted : snapped(piece, wanted)) - edge;
    const steps = isResizing ? 0 : Math.round((start.y - point.y) / pixelsPerStep);
    const interval = changes === 'pitch' ? steps : 0;
    const isCrossing = changes === 'string' && steps !== 0;
    const [from, to] = [surface.placeOf(edge), surface.placeOf(edge + delay)];
    const distance = isCrossing ? 0 : from.y === to.y ? to.x - from.x : point.x - start.x;
    const change = (): Change =>
      isResizing ? resize(notes, delay) : isCrossing ? moveAcross(piece, notes, steps) : move(notes, delay, interval);
    sound(note.pitch + interval);
    return {
      preview: isResizing
        ? { held, change: { width: distance } }
        : { held, change: { x: distance, y: -steps * pixelsPerStep }, label: pitchName(note.pitch + interval) },
      finish: () =>
        delay !== 0 || steps !== 0
          ? editor.apply(change())
          : editor.select(notes.length > 1 && !isFree ? [note] : notes),
    };
  };
}

function marqueeGesture(start: Point, isAdding: boolean, { surface, editor }: Scene): Gesture {
  return (point) => {
    const area = rectangleBetween(start, point);
    const isClick = Math.hypot(area.width, area.height) < SLIP;
    const finish = (): void => {
      editor.select([...(isAdding ? editor.selection : []), ...boxesWithin(surface, area).map(({ note }) => note)]);
      if (isClick && !isAdding) editor.setCursor(surface.timeAt(start));
    };
    return { preview: isClick ? {} : { marquees: [area] }, finish };
  };
}

/** Acts on a press, and returns what the drag that follows it does. */
export function beginGesture(start: Point, isAdding: boolean, scene: Scene): Gesture | undefined {
  const { surface, editor } = scene;
  const { selection } = editor;
  if (surface.isInRuler(start)) return rulerGesture(start, scene);
  const hit = boxAt(surface, start);
  if (!hit) return marqueeGesture(start, isAdding, scene);
  const { box, isAtEnd } = hit;
  const isChosen = selection.includes(box.note);
  if (isAdding) {
    editor.select(isChosen ? selection.filter((other) => other !== box.note) : [...selection, box.note]);
    if (!isChosen) editor.audition(box.note);
    return undefined;
  }
  const notes = isChosen ? selection : [box.note];
  editor.select(notes);
  return box.changes === 'velocity'
    ? velocityGesture(start, scene, box, notes)
    : noteGesture(start, scene, box, notes, isAtEnd);
}

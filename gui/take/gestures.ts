// Pointer gestures, in the piano roll and in the score alike.
import { type Note, USUAL_VELOCITY } from '../../music/note';
import { pitchName } from '../../music/pitch';
import type { Pitch, Seconds } from '../../music/units';
import { type Change, move, resize, trimStart } from '../../score/edits';
import { moveAcross } from '../../score/fingering';
import { snapped } from '../../score/grid';
import { clamp } from '../../util/math';
import type { Point } from '../pointer';
import type { Editor } from './editor';
import type { Gesture, Scene } from './gesture';
import { drawingGesture, stemGesture } from './lane-gestures';
import { heardAt } from './roll-hints';
import { boxAt, boxesWithin, type Hit, rectangleBetween, RULER, SLIP } from './surface';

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

function noteGesture(start: Point, scene: Scene, { box: held, part }: Hit, notes: readonly Note[]): Gesture {
  const { surface, editor } = scene;
  const { piece } = editor;
  const { note, changes, pixelsPerStep } = held;
  const isResizing = part !== 'body';
  const edge = part === 'end' ? note.offset : note.onset;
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
    const change = (): Change => {
      if (isResizing) return (part === 'end' ? resize : trimStart)(notes, delay);
      return isCrossing ? moveAcross(piece, notes, steps) : move(notes, delay, interval);
    };
    sound(note.pitch + interval);
    return {
      preview: isResizing
        ? { held, change: part === 'end' ? { width: distance } : { x: distance, width: -distance } }
        : { held, change: { x: distance, y: -steps * pixelsPerStep }, label: pitchName(note.pitch + interval) },
      finish: () =>
        delay !== 0 || steps !== 0
          ? editor.commands.apply(change())
          : editor.select(notes.length > 1 && !isFree ? [note] : notes),
    };
  };
}

function marqueeGesture(start: Point, isAdding: boolean, { surface, editor }: Scene): Gesture {
  return (point) => {
    const area = rectangleBetween(start, point);
    const isClick = Math.hypot(area.width, area.height) < SLIP;
    const finish = (): void => {
      const heard = isClick && !isAdding && heardAt(start, surface, editor);
      if (heard) return editor.commands.addHeard(heard);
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
  if (!hit) return surface.isInLane?.(start) ? drawingGesture(start, scene) : marqueeGesture(start, isAdding, scene);
  const { box } = hit;
  const isChosen = selection.includes(box.note);
  if (isAdding) {
    editor.select(isChosen ? selection.filter((other) => other !== box.note) : [...selection, box.note]);
    if (!isChosen) editor.audition(box.note);
    return undefined;
  }
  const notes = isChosen ? selection : [box.note];
  editor.select(notes);
  return box.changes === 'velocity' ? stemGesture(start, scene, box, notes) : noteGesture(start, scene, hit, notes);
}

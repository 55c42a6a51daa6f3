// Pointer gestures in the lane of velocities.
import type { Note } from '../../music/note';
import { accent, setVelocities } from '../../score/edits';
import { clamp } from '../../util/math';
import type { Point } from '../pointer';
import type { Gesture, Scene } from './gesture';
import { type Box, SLIP } from './surface';

/** Sets each stem that the pointer passes to its height there. If several notes are selected, it sets only those. */
export function drawingGesture(start: Point, { surface, editor }: Scene): Gesture {
  const velocities = new Map<Note, number>();
  const chosen = new Set(editor.selection);
  let last = start;
  return (point) => {
    const [from, to] = [last, point].sort((a, b) => a.x - b.x);
    for (const { note, changes, y, height } of surface.boxesIn({ ...from, width: to.x - from.x, height: 0 })) {
      const { x } = surface.placeOf(note.onset);
      if (changes !== 'velocity' || x < from.x - 2 || x > to.x + 2 || (chosen.size > 1 && !chosen.has(note))) continue;
      const level = from.y + (to.y - from.y) * clamp((x - from.x) / Math.max(1, to.x - from.x), 0, 1);
      velocities.set(note, clamp(Math.round((127 * (y + height - level)) / (height - 2)), 1, 127));
    }
    last = point;
    const finish = (): void =>
      editor.commands.adjust(setVelocities([...velocities.keys()], (note) => velocities.get(note) ?? 0));
    return { preview: { velocities }, finish };
  };
}

/** A stem that is dragged up or down takes the selection with it. One that is left sideways begins a drawing. */
export function stemGesture(start: Point, scene: Scene, held: Box, notes: readonly Note[]): Gesture {
  const { editor } = scene;
  let drawing: Gesture | undefined;
  let isUpright = false;
  editor.audition(held.note);
  return (point, isFree) => {
    const [across, up] = [Math.abs(point.x - start.x), start.y - point.y];
    isUpright ||= Math.abs(up) > SLIP && Math.abs(up) > across;
    if (!isUpright && across > 2 * SLIP) drawing ??= drawingGesture(start, scene);
    if (drawing) return drawing(point, isFree);
    const { velocity } = held.note;
    const louder = clamp(Math.round(up / held.pixelsPerStep), 1 - velocity, 127 - velocity);
    const velocities = new Map(notes.map((note) => [note, clamp(note.velocity + louder, 1, 127)]));
    return {
      preview: { held, velocities, label: `velocity ${velocity + louder}` },
      finish: () => editor.commands.adjust(accent(notes, louder)),
    };
  };
}

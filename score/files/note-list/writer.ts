// WAM Studio's note list, the one form in which its timeline takes notes from a drag. It has no velocity and no bend.
import { inOrder, type Note } from '../../../music/note';
import type { Milliseconds, Pitch, Seconds } from '../../../music/units';
import { modulo } from '../../../util/math';

/** Every time is a whole number of these, and so within half of one of the truth. */
const STEP: Milliseconds = 2;
const NAMES = ['do', 'do#', 're', 're#', 'mi', 'fa', 'fa#', 'sol', 'sol#', 'la', 'la#', 'si'];
const MIDDLE_C: Pitch = 60;

function stepsIn(time: Seconds): number {
  return Math.round((1000 * time) / STEP);
}

/** `_` moves on by a step, and `<` back. A note moves on by one too, and lasts a step more for each `=`. */
export function writeNoteList(notes: readonly Note[]): string {
  let reached = 0;
  const words = inOrder(notes).map(({ onset, offset, pitch }) => {
    const [from, until] = [stepsIn(onset), stepsIn(offset)];
    const way = (from < reached ? '< ' : '_ ').repeat(Math.abs(from - reached));
    const octaves = Math.floor((pitch - MIDDLE_C) / 12);
    reached = from + 1;
    const name = NAMES[modulo(pitch, 12)] + (octaves < 0 ? '-' : '+').repeat(Math.abs(octaves));
    return way + name + '='.repeat(Math.max(0, until - reached));
  });
  return [`NOTE_LIST ${STEP}`, ...words].join(' ');
}

import type { Pitch, Probability, Seconds } from '../../../music/units';
import { firstIndexWhere } from '../../../util/arrays';
import { FRAME_SECONDS } from '../../networks/look-ahead/shape';
import type { DecodedNote, DecodingPass } from './decoding';
import { type Onset, ONSET_REACH, onsetsIn } from './onsets';

const SURE: Probability = 0.7;
const LENGTH: Seconds = 0.08;
const MARGIN: Seconds = ONSET_REACH * FRAME_SECONDS;
const OPEN_A: Pitch = 33;

/** A dead note has no pitch, and is written at that of the next note, where the hand already lies. */
function deadNoteAt(start: Onset, notes: readonly DecodedNote[]): DecodedNote {
  const neighbour = notes.at(firstIndexWhere(notes, ({ onset }) => onset > start.time)) ?? notes.at(-1);
  const pitch = neighbour?.pitch ?? OPEN_A;
  return { start, end: start.frame, onset: start.time, offset: start.time + LENGTH, pitch, dead: true };
}

/** None lies at the onset of a note, or within one. */
export const addDeadNotes: DecodingPass = ({ notes, posteriors }) => {
  let next = 0;
  const isBetweenNotes = ({ time }: Onset): boolean => {
    while (next < notes.length && notes[next].offset - MARGIN < time) next++;
    return time < (notes.at(next)?.onset ?? Infinity) - 2 * MARGIN;
  };
  const onsets = onsetsIn(posteriors.dead).filter((onset) => onset.probability > SURE && isBetweenNotes(onset));
  return { notes: [...notes, ...onsets.map((onset) => deadNoteAt(onset, notes))].sort((a, b) => a.onset - b.onset) };
};

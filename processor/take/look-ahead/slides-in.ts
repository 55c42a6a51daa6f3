// The slide into a note: the string is plucked a few frets away, with the hand already moving.
import type { Probability } from '../../../music/units';
import type { Posteriors } from '../../networks/look-ahead/posteriors';
import { type DecodedNote, type DecodingPass, timeOf } from './decoding';
import { isSliding, onsetKindsAt, SHORTEST_SLIDE_FRAMES, slideDirection } from './legato';
import { type Onset, ONSET_REACH, onsetsIn } from './onsets';

/** A plucked fret that is held for fewer frames is not heard as a note of its own. */
export const SHORTEST_HELD_FRAMES = 6;
/** A slide that takes longer has no note to arrive on the beat with. */
const LONGEST_SLIDE_FRAMES = 24;
/** The network doubts a pluck whose pitch is left at once, and sees none at all where a ringing note is slid away. */
const FAINTEST_PLUCK: Probability = 0.1;

/** The first frame of the slide that arrives at a frame, which may pause on a fret for two. */
function slideStart(posteriors: Posteriors, arrival: number): number {
  let start = arrival;
  for (let frame = arrival - 1; frame >= Math.max(0, start - ONSET_REACH); frame--)
    if (isSliding(posteriors, frame)) start = frame;
  return start;
}

function isSlidTo(posteriors: Posteriors, { frame }: Onset): boolean {
  const { plucked, slurred, slid } = onsetKindsAt(posteriors, frame);
  return slid + slurred > plucked;
}

/** The note begins at its pluck, and takes the place of a fret that was only touched. */
export const findSlidesIn: DecodingPass = ({ notes, posteriors }) => {
  const plucks = onsetsIn(posteriors.plucked).filter(({ probability }) => probability > FAINTEST_PLUCK);
  const found: DecodedNote[] = [];
  for (const note of notes) {
    const arrival = note.start.frame;
    const from = slideStart(posteriors, arrival);
    const isSlide = arrival - from >= SHORTEST_SLIDE_FRAMES && arrival - from <= LONGEST_SLIDE_FRAMES;
    const isNear = ({ frame }: Onset): boolean => frame > from - SHORTEST_HELD_FRAMES && frame <= from + 1;
    const pluck = isSlide && isSlidTo(posteriors, note.start) ? plucks.findLast(isNear) : undefined;
    if (!pluck) {
      found.push(note);
      continue;
    }
    while (found.length > 0 && found[found.length - 1].start.frame >= pluck.frame - ONSET_REACH) found.pop();
    const before = found.pop();
    const end = Math.min(before?.end ?? 0, pluck.frame);
    if (before) found.push({ ...before, end, offset: timeOf(end) });
    const slideIn = slideDirection(posteriors, from, arrival);
    found.push({ ...note, start: pluck, arrival, onset: Math.max(0, pluck.time), slideIn });
  }
  return { notes: found };
};

// Slurs and slides: how a note is reached without a pluck, and how it is left.
import { type SlideDirection, slurBetween, type Technique } from '../../../music/techniques';
import { sum } from '../../../util/statistics';
import type { Posteriors } from '../../networks/look-ahead/posteriors';
import { type DecodedNote, type DecodingPass, joinedWhere, timeOf } from './decoding';

/** A slur follows the note before it within so many frames, not counting those of a slide. */
const LEGATO_FRAMES = 5;
export const SHORTEST_SLIDE_FRAMES = 3;
const SHORTEST_SLIDE_OFF_FRAMES = 4;

export function isSliding({ rising, falling }: Posteriors, frame: number): boolean {
  return rising[frame] + falling[frame] > 0.4;
}

/** The first frame from `from` on in which no slide is under way. */
function slideEnd(posteriors: Posteriors, from: number, limit: number): number {
  let end = from;
  for (let frame = from; frame < limit && frame <= end + 2; frame++) if (isSliding(posteriors, frame)) end = frame + 1;
  return end;
}

/** The way that the hand mostly goes between two frames. */
export function slideDirection({ rising, falling }: Posteriors, from: number, until: number): SlideDirection {
  return sum(rising.subarray(from, until)) > sum(falling.subarray(from, until)) ? 'up' : 'down';
}

/** The probability of each kind of onset, summed around a frame. */
export function onsetKindsAt(posteriors: Posteriors, frame: number): Record<'plucked' | 'slurred' | 'slid', number> {
  const massOf = (track: Float32Array): number => sum(track.subarray(Math.max(0, frame - 2), frame + 3));
  return { plucked: massOf(posteriors.plucked), slurred: massOf(posteriors.slurred), slid: massOf(posteriors.slid) };
}

/** How a note begins, if it follows the one before with no new pluck. */
function techniqueOf(
  posteriors: Posteriors,
  before: DecodedNote,
  { start, pitch, slideIn }: DecodedNote,
): Technique | undefined {
  const slidUntil = slideEnd(posteriors, before.end, start.frame);
  if (slideIn || start.frame - slidUntil > LEGATO_FRAMES) return undefined;
  const { plucked, slurred, slid } = onsetKindsAt(posteriors, start.frame);
  if (start.probability > 0 && plucked > slurred + slid) return undefined;
  const hasSlid = slidUntil - before.end >= SHORTEST_SLIDE_FRAMES;
  return hasSlid || slid > slurred ? 'slide' : slurBetween(before.pitch, pitch);
}

/** The same pitch with no new pluck is the same note: the hand wavered, or the sound dropped out. */
export const joinUnplucked: DecodingPass = ({ notes, posteriors }) => ({
  notes: joinedWhere(
    notes,
    (last, note) => last.pitch === note.pitch && techniqueOf(posteriors, last, note) !== undefined,
  ),
});

export const markLegato: DecodingPass = ({ notes, posteriors }) => ({
  notes: notes.map((note, i) => (i > 0 ? { ...note, technique: techniqueOf(posteriors, notes[i - 1], note) } : note)),
});

/** A note sounds through the slide that follows it: up to the next note if that is legato, and else as a slide off. */
export const holdThroughSlides: DecodingPass = ({ notes, posteriors }) => ({
  notes: notes.map((note, i) => {
    const next = notes.at(i + 1);
    if (next?.technique) return { ...note, offset: next.start.time };
    const slidUntil = slideEnd(posteriors, note.end, next?.start.frame ?? posteriors.frameCount);
    const slidesOff = slidUntil - note.end >= SHORTEST_SLIDE_OFF_FRAMES;
    const slideOff = slidesOff ? slideDirection(posteriors, note.end, slidUntil) : undefined;
    return { ...note, offset: timeOf(slidUntil), slideOff };
  }),
});

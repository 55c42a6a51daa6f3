// From the network's posteriors to notes, with how each is reached and left.
import { slurBetween, type Technique } from '../../../music/techniques';
import type { Probability, Seconds } from '../../../music/units';
import { range } from '../../../util/arrays';
import { mean, sum } from '../../../util/statistics';
import type { Posteriors } from '../../networks/look-ahead/posteriors';
import { FRAME_SECONDS } from '../../networks/look-ahead/shape';
import type { DetectedNote } from '../method';
import { ONSET_REACH, onsetsIn } from './onsets';
import { type Segment, segment } from './segmentation';

export interface DecodedNote extends DetectedNote {
  /** When its own pitch ends. A slide may fill the time from then to its offset. */
  readonly heldUntil: Seconds;
}

const SHORTEST_FRAMES = 4;
/** A slur follows the note before it within so many frames, not counting those of a slide. */
const LEGATO_FRAMES = 5;
const SHORTEST_SLIDE_FRAMES = 3;
const SHORTEST_SLIDE_OFF_FRAMES = 4;
/** A fret that the hand leaves so soon, for the next the same way, was only passed. */
const PASSING_FRAMES = 8;
/** The pitch of a note is judged by its first frames. */
const JUDGED_FRAMES = 20;
/** A note is doubtful if its onset and its pitch are together less probable than this. */
const SURE: Probability = 0.55;
const SURE_DEAD_NOTE: Probability = 0.7;

function timeOf(frame: number): Seconds {
  return Math.max(0, frame - 0.5) * FRAME_SECONDS;
}

/** The first frame from `from` on in which no slide is under way. */
function slideEnd({ rising, falling }: Posteriors, from: number, limit: number): number {
  let end = from;
  for (let frame = from; frame < limit && frame <= end + 2; frame++)
    if (rising[frame] + falling[frame] > 0.4) end = frame + 1;
  return end;
}

/** How a note begins, if it follows the one before with no new pluck. */
function legatoOf(
  posteriors: Posteriors,
  { onset }: Segment,
  before: Segment | undefined,
): 'slur' | 'slide' | undefined {
  if (!before) return undefined;
  const slidUntil = slideEnd(posteriors, before.end, onset.frame);
  if (onset.frame - slidUntil > LEGATO_FRAMES) return undefined;
  const [plucked, slurred, slid] = [posteriors.plucked, posteriors.slurred, posteriors.slid].map((track) =>
    sum(track.subarray(Math.max(0, onset.frame - 2), onset.frame + 3)),
  );
  if (onset.probability > 0 && plucked > slurred + slid) return undefined;
  const hasSlid = slidUntil - before.end >= SHORTEST_SLIDE_FRAMES;
  return hasSlid || slid > slurred ? 'slide' : 'slur';
}

function isDoubtful(posteriors: Posteriors, { onset, end, pitch }: Segment): boolean {
  const frames = range(onset.frame, Math.min(end, onset.frame + JUDGED_FRAMES) - 1);
  return onset.probability * mean(frames.map((frame) => posteriors.of(pitch, frame))) < SURE;
}

/** Joins a note to the one before if it has the same pitch and no pluck: the hand wavered, or the sound dropped out. */
function joinUnplucked(posteriors: Posteriors, segments: readonly Segment[]): Segment[] {
  const joined: Segment[] = [];
  for (const each of segments) {
    const last = joined.at(-1);
    if (last?.pitch === each.pitch && legatoOf(posteriors, each, last))
      joined[joined.length - 1] = { ...last, end: each.end };
    else joined.push(each);
  }
  return joined;
}

/** Whether a slide only passes a note, though the network has taken it for a slur. */
function isPassing(posteriors: Posteriors, segments: readonly Segment[], index: number): boolean {
  const [before, own, after] = [segments[index - 1], segments[index], segments.at(index + 1)];
  if (!after || own.end - own.onset.frame > PASSING_FRAMES) return false;
  const [arrival, departure] = [legatoOf(posteriors, own, before), legatoOf(posteriors, after, own)];
  if (!arrival || !departure) return false;
  const [rise, onward] = [own.pitch - before.pitch, after.pitch - own.pitch];
  return rise * onward > 0 && (rise * onward === 1 || arrival === 'slide' || departure === 'slide');
}

/** `bias` is added to the log-odds of every onset. */
export function decodeNotes(posteriors: Posteriors, bias: number = 0): DecodedNote[] {
  const lasting = segment(posteriors, bias).filter(({ onset, end }) => end - onset.frame >= SHORTEST_FRAMES);
  const all = joinUnplucked(posteriors, lasting);
  const passing = all.map((_, i) => isPassing(posteriors, all, i));
  const segments = all.filter((_, i) => !passing[i]);
  const techniques = all
    .map((each, i): Technique | undefined => {
      const legato = passing[i - 1] ? 'slide' : legatoOf(posteriors, each, all[i - 1]);
      return legato === 'slur' ? slurBetween(all[i - 1].pitch, each.pitch) : legato;
    })
    .filter((_, i) => !passing[i]);
  return segments.map((each, i): DecodedNote => {
    const { onset, end, pitch } = each;
    const next = segments.at(i + 1)?.onset;
    const slidUntil = slideEnd(posteriors, end, next?.frame ?? posteriors.frameCount);
    const slidesOff = !techniques[i + 1] && slidUntil - end >= SHORTEST_SLIDE_OFF_FRAMES;
    const [up, down] = [posteriors.rising, posteriors.falling].map((track) => sum(track.subarray(end, slidUntil)));
    return {
      onset: Math.max(0, onset.time),
      offset: next && techniques[i + 1] ? next.time : timeOf(slidUntil),
      heldUntil: timeOf(end),
      pitch,
      technique: techniques[i],
      slideOff: slidesOff ? (up > down ? 'up' : 'down') : undefined,
      doubtful: isDoubtful(posteriors, each),
    };
  });
}

/** When the dead notes are played. None lies at the onset of a note, or within one. */
export function decodeDeadNotes(posteriors: Posteriors, notes: readonly DetectedNote[]): Seconds[] {
  const margin = ONSET_REACH * FRAME_SECONDS;
  let next = 0;
  return onsetsIn(posteriors.dead)
    .filter(({ probability }) => probability > SURE_DEAD_NOTE)
    .map(({ time }) => time)
    .filter((time) => {
      while (next < notes.length && notes[next].offset - margin < time) next++;
      return time < (notes.at(next)?.onset ?? Infinity) - 2 * margin;
    });
}

/** Makes one note of each run in which `continues`, which is asked in order, says that a note carries on the last. */
export function joinedWhere(
  notes: readonly DecodedNote[],
  continues: (last: DecodedNote, note: DecodedNote) => boolean,
): DecodedNote[] {
  const joined: DecodedNote[] = [];
  for (const note of notes) {
    const last = joined.at(-1);
    const { offset, heldUntil, slideOff } = note;
    if (last && continues(last, note)) joined[joined.length - 1] = { ...last, offset, heldUntil, slideOff };
    else joined.push(note);
  }
  return joined;
}

// Where else in a piece a bar is played.
import type { Note } from '../../music/note';
import type { Pitch, Seconds } from '../../music/units';
import { firstIndexWhere, minBy, range } from '../../util/arrays';
import { median, sum } from '../../util/statistics';
import { barAt } from '../changes';
import type { Piece } from '../piece';
import { barNumbered, signaturesOf } from '../time/bars';
import { barTicks, QUARTER } from '../time/meter';
import { positionAt, timeAt } from '../time/tempo-map';

export interface Repeat {
  /** Counted from 0. */
  readonly bar: number;
  /** The mean of the shares of its time and of its strokes that it has in common with the passage. */
  readonly similarity: number;
  /** The moment in the repeat that answers to one in the passage. */
  readonly timeOf: (time: Seconds) => Seconds;
}

/** Two notes that begin within this of each other, once their bars are laid together, are the same stroke. */
export const SAME_STROKE: Seconds = 0.06;
const LEAST_SIMILAR = 0.65;

/** A note that is played a little early belongs to the bar that follows. */
export function barOfStroke(piece: Piece, onset: Seconds): number {
  return barAt(piece, onset + SAME_STROKE);
}

/** Those of `notes`, which must be in order, that begin in a span. */
export function beginningIn(notes: readonly Note[], from: Seconds, until: Seconds): Note[] {
  const [first, last] = [from, until].map((edge) => firstIndexWhere(notes, ({ onset }) => onset >= edge));
  return notes.slice(first, last);
}

/** The note that begins nearest to a moment, if that is the same stroke. In a chord, one of `pitch` comes first. */
export function strokeAt(notes: readonly Note[], time: Seconds, pitch: Pitch): Note | undefined {
  const near = beginningIn(notes, time - SAME_STROKE, time + SAME_STROKE);
  if (near.length === 0) return undefined;
  return minBy(near, (note) => Math.abs(note.onset - time) + SAME_STROKE * Math.abs(note.pitch - pitch));
}

function lengthOf(notes: readonly Note[]): Seconds {
  return sum(notes.map(({ onset, offset }) => offset - onset));
}

/** The time for which both sound the same pitch. */
function overlapOf(ours: readonly Note[], theirs: readonly Note[]): Seconds {
  let overlap = 0;
  for (const a of ours)
    for (const b of theirs)
      if (a.pitch === b.pitch) overlap += Math.max(0, Math.min(a.offset, b.offset) - Math.max(a.onset, b.onset));
  return overlap;
}

/** `passage` has been moved to where the repeat would be. */
function compared(passage: readonly Note[], theirs: readonly Note[]): { similarity: number; delay: Seconds } {
  const delays = passage.flatMap(({ onset, pitch }) => {
    const twin = strokeAt(theirs, onset, pitch);
    return twin ? twin.onset - onset : [];
  });
  if (delays.length === 0) return { similarity: 0, delay: 0 };
  const inPitch = (2 * overlapOf(passage, theirs)) / (lengthOf(passage) + lengthOf(theirs));
  const inRhythm = (2 * delays.length) / (passage.length + theirs.length);
  return { similarity: (inPitch + inRhythm) / 2, delay: median(delays) };
}

/** The repeats of the bar that a stroke is in. `readings` are versions of the notes, and a repeat may be like any of them. */
export function repeatsOfBar(piece: Piece, time: Seconds, readings: readonly (readonly Note[])[]): Repeat[] {
  const { tempo, notes } = piece;
  const signatures = signaturesOf(piece);
  const own = barNumbered(signatures, barOfStroke(piece, time));
  const shifted = (moment: Seconds, ticks: number): Seconds =>
    timeAt(tempo, positionAt(tempo, moment) + ticks / QUARTER);
  const [from, until] = [0, barTicks(own.meter)].map(
    (ticks) => timeAt(tempo, (own.start + ticks) / QUARTER) - SAME_STROKE,
  );
  const passages = readings.map((each) => beginningIn(each, from, until));
  const [first, last] = [notes.at(0), notes.at(-1)].map((note) => barOfStroke(piece, note?.onset ?? 0));
  return range(first, last).flatMap((bar) => {
    const { start, meter } = barNumbered(signatures, bar);
    if (bar === own.bar || barTicks(meter) !== barTicks(own.meter)) return [];
    const moved = (moment: Seconds): Seconds => shifted(moment, start - own.start);
    const theirs = beginningIn(notes, moved(from), moved(until));
    const { similarity, delay } = minBy(
      passages
        .map((passage) => passage.map((note) => ({ ...note, onset: moved(note.onset), offset: moved(note.offset) })))
        .map((passage) => compared(passage, theirs)),
      (match) => -match.similarity,
    );
    return similarity < LEAST_SIMILAR ? [] : { bar, similarity, timeOf: (moment: Seconds) => moved(moment) + delay };
  });
}

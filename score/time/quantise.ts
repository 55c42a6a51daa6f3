// From played time to written time: each beat takes the simplest division that fits the attacks in it.
import { chordsOf, type Note } from '../../music/note';
import type { Seconds } from '../../music/units';
import { firstIndexWhere, groupBy, minBy } from '../../util/arrays';
import { quantile, sum } from '../../util/statistics';
import { type Meters, signaturesOf } from './bars';
import { beatTicks, isCompound, QUARTER, type Ticks } from './meter';
import { markAt, positionAt, type TempoMap, timeAt, withDownbeatAt } from './tempo-map';

/** `auto` chooses straight or triplet for each beat. The others name the finest value that is written. */
export const GRIDS = ['auto', '1/4', '1/8', '1/16', '1/32', '1/8T', '1/16T'] as const;
export type Grid = (typeof GRIDS)[number];

export interface WrittenNote {
  readonly played: Note;
  /** From the first downbeat. */
  readonly start: Ticks;
  readonly end: Ticks;
}

interface Timing extends Meters {
  readonly notes: readonly Note[];
  readonly tempo: TempoMap;
  readonly grid: Grid;
}

const FINEST: Record<Grid, Ticks> = { auto: 1, '1/4': 96, '1/8': 48, '1/16': 24, '1/32': 12, '1/8T': 32, '1/16T': 16 };
const SHORTEST: Ticks = 8;
/** Pairs of a division of the beat and its penalty: the log-likelihood that the attacks must gain by it. */
const SIMPLE_DIVISIONS = [
  [1, 0],
  [2, 0.5],
  [4, 1.8],
  [3, 3],
  [6, 7],
  [8, 7.5],
  [16, 14],
];
const COMPOUND_DIVISIONS = [
  [1, 0],
  [3, 0.5],
  [6, 2.5],
  [2, 4],
  [12, 8],
];
const LOOSENESS: Seconds = 0.02;
/** Notes from a sequencer or a score lie on the grid, ends and all, and are kept exactly. */
const EXACTNESS: Seconds = 0.001;
const COLLISION = 40;
/** Players let go early: a note is held for about this share of its value. */
const HELD_SHARE = 0.88;
/** No rest is written after a note that fills so much of the way to the next, if the gap is under a beat's half too. */
const FILLS = 0.68;

function stepsOf({ meter, grid }: Timing): { step: Ticks; cost: number }[] {
  const beat = beatTicks(meter);
  return (isCompound(meter) ? COMPOUND_DIVISIONS : SIMPLE_DIVISIONS)
    .map(([parts, cost]) => ({ step: beat / parts, cost }))
    .filter(
      ({ step }) =>
        step === beat || (step >= SHORTEST && step % FINEST[grid] === 0 && (step % 3 > 0 || step % 12 === 0)),
    );
}

function snap(place: number, step: Ticks): Ticks {
  return step * Math.round(place / step) + 0;
}

function quantiseInOneMeter(timing: Timing): WrittenNote[] {
  const { notes, tempo } = timing;
  const beat = beatTicks(timing.meter);
  const placeOf = (time: Seconds): number => QUARTER * positionAt(tempo, time);
  const isOnGrid = (time: Seconds): boolean => Math.abs(placeOf(time) - snap(placeOf(time), 4)) < 0.05;
  const isExact = notes.filter(({ onset, offset }) => isOnGrid(onset) && isOnGrid(offset)).length > 0.8 * notes.length;
  const chords = chordsOf(notes, isExact ? EXACTNESS : undefined);

  const steps = stepsOf(timing);
  const moments = [...chords.map(([note]) => note.onset), ...(isExact ? notes.map(({ offset }) => offset) : [])];
  const chosen = new Map<number, Ticks>();
  for (const [count, times] of groupBy(moments, (time) => Math.floor(placeOf(time) / beat + 0.04))) {
    const looseness = ((isExact ? EXACTNESS : LOOSENESS) * QUARTER * markAt(tempo, times[0]).bpm) / 60;
    const places = times.map(placeOf);
    const misfit = (step: Ticks): number =>
      sum(places.map((place) => ((place - snap(place, step)) / looseness) ** 2 / 2));
    const collisions = (step: Ticks): number =>
      isExact ? 0 : places.length - new Set(places.map((place) => snap(place, step))).size;
    chosen.set(count, minBy(steps, ({ step, cost }) => cost + misfit(step) + COLLISION * collisions(step)).step);
  }
  const plainest = steps.at(1)?.step ?? beat;
  // In a part that moves in sixteenths, a short note is a sixteenth wherever it stands.
  const usual = Math.min(
    plainest,
    quantile(
      [...chosen.values()].filter((step) => plainest % step === 0),
      0.15,
    ) || plainest,
  );
  const stepAt = (place: number): Ticks => Math.min(chosen.get(Math.floor(place / beat)) ?? beat, beat);
  const starts = chords.flatMap((chord) => {
    const place = placeOf(chord[0].onset);
    return chord.map((played) => ({ played, start: snap(place, stepAt(place + 0.04 * beat)) }));
  });

  const endOf = (played: Note, start: Ticks, next: Ticks): Ticks => {
    const held = placeOf(played.offset) - (isExact ? start : placeOf(played.onset));
    if (!isExact && held > FILLS * (next - start) && next - start - held < 0.42 * beat) return next;
    const wanted = start + (isExact ? held : Math.min(held / HELD_SHARE, held + 0.3 * beat));
    const finest = isExact || held > 1.6 * beat ? beat : held < 0.35 * beat ? usual : plainest;
    const fineness = (place: number): Ticks => (stepAt(place) % finest === 0 ? finest : stepAt(place));
    return Math.min(next, Math.max(start + fineness(start), snap(wanted, fineness(wanted))));
  };
  const ends = new Map<Note, Ticks>();
  for (const voice of groupBy(starts, ({ played }) => played.voice ?? 0).values()) {
    const struck = [...groupBy(voice, ({ start }) => start)].sort(([a], [b]) => a - b);
    struck.forEach(([start, chord], i) => {
      const end = chord.reduce(
        (last, { played }) => Math.max(last, endOf(played, start, struck[i + 1]?.[0] ?? Infinity)),
        start,
      );
      for (const { played } of chord) ends.set(played, end);
    });
  }
  return starts
    .map(({ played, start }) => ({ played, start, end: ends.get(played) ?? start }))
    .sort((a, b) => a.start - b.start);
}

/** The notes must be in order. Those of one voice never overlap as written, unless they make a chord. */
export function quantise(timing: Timing): WrittenNote[] {
  const signatures = signaturesOf(timing);
  if (signatures.length === 1) return quantiseInOneMeter(timing);
  const sectionOf = ({ onset }: Note): number =>
    Math.max(
      0,
      signatures.findLastIndex(({ start }) => start <= QUARTER * positionAt(timing.tempo, onset) + SHORTEST),
    );
  const written = [...groupBy(timing.notes, sectionOf)].flatMap(([section, notes]) => {
    const { start: from, meter } = signatures[section];
    const until = signatures.at(section + 1)?.start ?? Infinity;
    const tempo = withDownbeatAt(timing.tempo, from / QUARTER);
    // A position after the change of time signature is snapped to a straight grid, since the old triplets do not apply.
    const place = (ticks: Ticks): Ticks => (from + ticks > until ? snap(from + ticks, FINEST['1/32']) : from + ticks);
    return quantiseInOneMeter({ notes, tempo, meter, grid: timing.grid }).map(({ played, start, end }) => ({
      played,
      start: place(start),
      end: place(end),
    }));
  });
  return [...groupBy(written, ({ played }) => played.voice ?? 0).values()]
    .flatMap((voice) =>
      voice.map((note) => {
        const next = voice.at(firstIndexWhere(voice, ({ start }) => start > note.start));
        return { ...note, end: Math.min(note.end, next?.start ?? Infinity) };
      }),
    )
    .sort((a, b) => a.start - b.start);
}

/** The notes at the seconds of their written places. */
export function quantisedNotes(timing: Timing): Note[] {
  const secondsAt = (place: Ticks): Seconds => Math.max(0, timeAt(timing.tempo, place / QUARTER));
  return quantise(timing).map(({ played, start, end }) => ({
    ...played,
    onset: secondsAt(start),
    offset: secondsAt(end),
  }));
}

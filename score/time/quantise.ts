// From played time to written time: each beat takes the simplest division that fits the attacks in it.
import { chordsOf, type Note } from '../../music/note';
import type { Seconds } from '../../music/units';
import { firstIndexWhere, groupBy } from '../../util/arrays';
import { modulo } from '../../util/math';
import { quantile, sum } from '../../util/statistics';
import { barContaining, type Meters, signaturesOf } from './bars';
import { beatTicks, isCompound, type Meter, QUARTER, type Ticks } from './meter';
import { unfoldRepeats } from './repeats';
import { canSwing, type Swing, swung, unitTicks, unswung } from './swing';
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
  readonly swing?: Swing;
}

/** A division of the beat, and its penalty. */
interface Step {
  readonly step: Ticks;
  readonly cost: number;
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
/** In swing, values finer than the swung one are rare, and are played even. */
const EVEN_IN_SWING = 4;
const LOOSENESS: Seconds = 0.02;
/** Notes from a sequencer or a score lie on the grid, ends and all, and are kept exactly. */
const EXACTNESS: Seconds = 0.001;
const COLLISION = 40;
/** Players let go early: a note is held for about this share of its value. */
const HELD_SHARE = 0.88;
/** No rest is written if a note fills this share of the time to the next attack, and the gap is under half a beat. */
const FILLS = 0.68;

export function isTripletGrid(grid: Grid): boolean {
  return grid.endsWith('T');
}

/** The swing that holds in a time signature. A triplet grid writes it out instead. */
export function swingIn({ swing, grid }: Pick<Timing, 'swing' | 'grid'>, meter: Meter): Swing | undefined {
  return swing && canSwing(meter, swing) && !isTripletGrid(grid) ? swing : undefined;
}

function stepsOf({ meter, grid }: Timing, unit: Ticks): Step[] {
  const beat = beatTicks(meter);
  return (isCompound(meter) ? COMPOUND_DIVISIONS : SIMPLE_DIVISIONS)
    .map(([parts, cost]) => ({ step: beat / parts, cost }))
    .filter(
      ({ step }) =>
        step === beat || (step >= SHORTEST && step % FINEST[grid] === 0 && (step % 3 > 0 || step % 12 === 0)),
    )
    .map(({ step, cost }) => ({ step, cost: cost + (step < unit && step % 3 === 0 ? EVEN_IN_SWING : 0) }));
}

function snap(place: number, step: Ticks): Ticks {
  return step * Math.round(place / step) + 0;
}

/** A beat that is divided more finely than the swing, or in three, is played even. */
function swingOn(swing: Swing | undefined, step: Ticks): Swing | undefined {
  return swing && step % unitTicks(swing) === 0 ? swing : undefined;
}

/** The division of a beat that costs least for the places played in it. `looseness` is in ticks. */
function bestStep(
  places: readonly number[],
  steps: readonly Step[],
  swing: Swing | undefined,
  looseness: number,
  collision: number,
): Ticks {
  const pair = swing ? 2 * unitTicks(swing) : 0;
  let best: Step = { step: steps[0].step, cost: Infinity };
  for (const { step, cost } of steps) {
    if (cost >= best.cost) continue;
    const feel = swingOn(swing, step);
    const snapped = places.map((place) => snap(unswung(place, feel), step));
    // A triplet with no middle note is the swing itself.
    if (swing && step % 3 > 0 && snapped.every((place) => [0, (2 * pair) / 3].includes(modulo(place, pair)))) continue;
    const misfit = sum(snapped.map((place, i) => ((places[i] - swung(place, feel)) / looseness) ** 2 / 2));
    const total = cost + misfit + collision * (places.length - new Set(snapped).size);
    if (total < best.cost) best = { step, cost: total };
  }
  return best.step;
}

/** Whether the notes come from a sequencer or a score, and were not played. */
export function liesOnGrid(timing: Timing): boolean {
  const { notes, tempo } = timing;
  const swing = swingIn(timing, timing.meter);
  const isOnGrid = (time: Seconds): boolean => {
    const played = QUARTER * positionAt(tempo, time);
    return [played, unswung(played, swing)].some((place) => Math.abs(place - snap(place, 4)) < 0.05);
  };
  return notes.filter(({ onset, offset }) => isOnGrid(onset) && isOnGrid(offset)).length > 0.8 * notes.length;
}

function quantiseInOneMeter(timing: Timing): WrittenNote[] {
  const { notes, tempo } = timing;
  const beat = beatTicks(timing.meter);
  const swing = swingIn(timing, timing.meter);
  const unit = swing ? unitTicks(swing) : 0;
  const playedAt = (time: Seconds): number => QUARTER * positionAt(tempo, time);
  const isExact = liesOnGrid(timing);
  const chords = chordsOf(notes, isExact ? EXACTNESS : undefined);

  const steps = stepsOf(timing, unit);
  const countOf = (time: Seconds): number => Math.floor(playedAt(time) / beat + 0.04);
  const loosenessAt = (time: Seconds): number =>
    ((isExact ? EXACTNESS : LOOSENESS) * QUARTER * markAt(tempo, time).bpm) / 60;
  const attacks = chords.map(([note]) => note.onset);
  const chosen = new Map<number, Ticks>();
  for (const [count, times] of groupBy(attacks, countOf))
    chosen.set(count, bestStep(times.map(playedAt), steps, swing, loosenessAt(times[0]), isExact ? 0 : COLLISION));
  const feels = new Map([...chosen].map(([count, step]) => [count, swingOn(swing, step)]));
  const placeOf = (time: Seconds): number =>
    unswung(playedAt(time), feels.has(countOf(time)) ? feels.get(countOf(time)) : swing);
  // Exact ends may divide a beat further, but only its attacks say whether it is swung.
  const moments = isExact ? [...attacks, ...notes.map(({ offset }) => offset)] : [];
  for (const [count, times] of groupBy(moments, countOf))
    chosen.set(count, bestStep(times.map(placeOf), steps, undefined, loosenessAt(times[0]), 0));
  const plainest = steps.at(1)?.step ?? beat;
  // In a part that moves in sixteenths, a short note is a sixteenth wherever it stands.
  const usual = Math.min(
    plainest,
    quantile(
      [...chosen.values()].filter((step) => plainest % step === 0 && step >= unit),
      0.15,
    ) || plainest,
  );
  const stepAt = (place: number): Ticks => Math.min(chosen.get(Math.floor(place / beat)) ?? beat, beat);
  const starts = chords.flatMap((chord) => {
    const place = placeOf(chord[0].onset);
    return chord.map((played) => ({ played, start: snap(place, stepAt(place + 0.04 * beat)) }));
  });
  unfoldRepeats(starts, { beat, steps: steps.map(({ step }) => step), chosen, placeOf });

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
    return quantiseInOneMeter({ ...timing, notes, tempo, meter }).map(({ played, start, end }) => ({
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

/** Where written places are heard: swung, unless one of `starts` gives their beat a triplet or a finer value. */
export function feelOf(starts: readonly Ticks[], timing: Omit<Timing, 'notes' | 'tempo'>): (place: Ticks) => number {
  if (!timing.swing) return (place) => place;
  const [signatures, unit] = [signaturesOf(timing), unitTicks(timing.swing)];
  const beatOf = (place: Ticks): Ticks => {
    const { start, meter } = barContaining(signatures, place);
    return place - ((place - start) % beatTicks(meter));
  };
  const even = new Set(starts.filter((start) => (start - beatOf(start)) % unit > 0).map(beatOf));
  return (place) => {
    const beat = beatOf(place);
    return even.has(beat) ? place : beat + swung(place - beat, swingIn(timing, barContaining(signatures, place).meter));
  };
}

/** The written notes at the places where they are heard, which need not be whole ticks. */
export function quantiseWithFeel(timing: Timing): WrittenNote[] {
  const written = quantise(timing);
  const heardAt = feelOf(
    written.map(({ start }) => start),
    timing,
  );
  return written.map(({ played, start, end }) => ({ played, start: heardAt(start), end: heardAt(end) }));
}

/** The notes at the seconds of their written places. */
export function quantisedNotes(timing: Timing): Note[] {
  const secondsAt = (place: Ticks): Seconds => Math.max(0, timeAt(timing.tempo, place / QUARTER));
  return quantiseWithFeel(timing).map(({ played, start, end }) => ({
    ...played,
    onset: secondsAt(start),
    offset: secondsAt(end),
  }));
}

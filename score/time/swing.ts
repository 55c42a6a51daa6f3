// Swing: pairs of eighths or sixteenths that are written even, and played long and short.
import { chordsOf, type Note } from '../../music/note';
import type { Seconds } from '../../music/units';
import { groupBy } from '../../util/arrays';
import { clamp, modulo, rounded } from '../../util/math';
import { median } from '../../util/statistics';
import { beatTicks, isCompound, type Meter, QUARTER, type Ticks } from './meter';
import { markAt, positionAt, type TempoMap } from './tempo-map';

export const SWING_UNITS = ['1/8', '1/16'] as const;
export const SWING_CHOICES = ['auto', 'off', ...SWING_UNITS] as const;
export type SwingChoice = (typeof SWING_CHOICES)[number];

export interface Swing {
  /** The value that is swung. */
  readonly unit: (typeof SWING_UNITS)[number];
  /** The share of each pair that its first note takes. */
  readonly share: number;
}

export const TRIPLET_FEEL = 2 / 3;
export const SHARES = { least: 0.5, most: 0.75 };

const UNIT_TICKS: Record<Swing['unit'], Ticks> = { '1/8': 48, '1/16': 24 };
/** Below these an off-beat is only laid back, and above them it is a dotted rhythm. */
const HEARD_AS_SWING = { least: 0.57, most: 0.715, lateness: 0.018 as Seconds };
/** Swing is taken only from this many pairs, if this share of them is late. */
const FEWEST_PAIRS = 4;
const AGREEMENT = 0.7;
/** An attack within this share of a pair from its start is on it. */
const ON_THE_PAIR = 0.15;
/** Up to here an attack is the middle note of a triplet, or a finer value. */
const EARLIEST_OFF_BEAT = 0.42;

export function unitTicks({ unit }: Pick<Swing, 'unit'>): Ticks {
  return UNIT_TICKS[unit];
}

/** From a ratio such as 2:1. One that is even, or short and long, is no swing. */
export function swingOfRatio(unit: Swing['unit'], first: number, second: number): Swing | undefined {
  const share = first / (first + second);
  return share > SHARES.least ? { unit, share: Math.min(share, SHARES.most) } : undefined;
}

/** Compound time has its lilt written out, and a pair must lie within a beat. */
export function canSwing(meter: Meter, swing: Pick<Swing, 'unit'>): boolean {
  return !isCompound(meter) && 2 * unitTicks(swing) <= beatTicks(meter);
}

/** Moves the point `from` of each pair to `to`, and stretches the rest to fit. */
function warp(place: number, pair: number, from: number, to: number): number {
  const phase = modulo(place, pair) / pair;
  const moved = phase < from ? (phase * to) / from : to + ((phase - from) * (1 - to)) / (1 - from);
  return place + pair * (moved - phase);
}

/** From a written place to where it is played, in ticks. */
export function swung(place: number, swing: Swing | undefined): number {
  return swing ? warp(place, 2 * unitTicks(swing), 0.5, swing.share) : place;
}

export function unswung(place: number, swing: Swing | undefined): number {
  return swing ? warp(place, 2 * unitTicks(swing), swing.share, 0.5) : place;
}

/** The words of its mark. */
export function swingName(swing: Swing | undefined): string {
  return !swing ? 'Straight' : swing.unit === '1/8' ? 'Swing' : 'Swing 16ths';
}

/** Where the second note falls in each pair that has one and is divided no further, from 0 to 1. */
function offBeatsOf(places: readonly number[], pair: Ticks): number[] {
  const deviation = (place: number): number => place / pair - Math.round(place / pair);
  const isOnPair = (place: number): boolean => Math.abs(deviation(place)) < ON_THE_PAIR;
  // A tempo that was fitted to late off-beats is itself a little late.
  const lateness = median(places.filter(isOnPair).map(deviation)) || 0;
  const between = groupBy(
    places.filter((place) => !isOnPair(place - pair * lateness)),
    (place) => Math.floor(place / pair),
  );
  return [...between.values()]
    .map(([first]) => modulo(first, pair) / pair - lateness)
    .filter((phase) => phase > EARLIEST_OFF_BEAT);
}

/** How a value is swung, and how many pairs show it. With too little sign of swing, there are none. */
function measure(notes: readonly Note[], tempo: TempoMap, unit: Swing['unit']): { swing: Swing; evidence: number } {
  const pair = 2 * unitTicks({ unit });
  const places = chordsOf(notes).map(([{ onset }]) => QUARTER * positionAt(tempo, onset));
  const offBeats = offBeatsOf(places, pair);
  const share = median(offBeats);
  const pairLength: Seconds = (60 * pair) / QUARTER / markAt(tempo, notes.at(notes.length / 2)?.onset ?? 0).bpm;
  const late = offBeats.filter((phase) => phase > (0.5 + share) / 2).length;
  const isSwung =
    share >= Math.max(HEARD_AS_SWING.least, 0.5 + HEARD_AS_SWING.lateness / pairLength) &&
    share <= HEARD_AS_SWING.most &&
    late >= Math.max(FEWEST_PAIRS, AGREEMENT * offBeats.length);
  const isTripletFeel = !isSwung || Math.abs(share - TRIPLET_FEEL) < 0.015;
  const measured = isTripletFeel ? TRIPLET_FEEL : rounded(clamp(share, SHARES.least, SHARES.most), 2);
  return { swing: { unit, share: measured }, evidence: isSwung ? late : 0 };
}

/** A value that is chosen is swung as it was played, or like triplets if it was played even. The notes must be in order. */
export function estimateSwing(
  notes: readonly Note[],
  tempo: TempoMap,
  meter: Meter,
  choice: SwingChoice = 'auto',
): Swing | undefined {
  if (choice !== 'auto') return choice === 'off' ? undefined : measure(notes, tempo, choice).swing;
  // Swung sixteenths leave the eighths even, so at most one of the two has a case.
  return SWING_UNITS.filter((unit) => canSwing(meter, { unit }))
    .map((unit) => measure(notes, tempo, unit))
    .find(({ swing, evidence }) => evidence > 0 && (swing.unit === '1/8' || hasEvenEighths(notes, tempo, evidence)))
    ?.swing;
}

/** Eighth triplets fall where swung sixteenths would. Unlike those, they leave the middle of the beat empty. */
function hasEvenEighths(notes: readonly Note[], tempo: TempoMap, swungPairs: number): boolean {
  const phases = notes.map(({ onset }) => modulo(positionAt(tempo, onset), 1));
  const near = (phase: number): number => phases.filter((each) => Math.abs(each - phase) < 0.06).length;
  return near(2 / 3) < Math.max(swungPairs, near(1 / 2)) / 2;
}

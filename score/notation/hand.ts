// Fingers a passage for the least movement of the hand.
import { HIGHEST_FRET } from '../../music/tunings';
import type { Pitch } from '../../music/units';
import { indexOfLargest, minBy, range } from '../../util/arrays';
import { smallest, sum } from '../../util/statistics';

export interface Stop {
  /** Counted from 1, the highest string. */
  readonly string: number;
  readonly fret: number;
}

/** A stop for each note of a chord, or nothing for one that cannot be played with the others. */
export type Fingering = readonly (Stop | undefined)[];

/** Notes that are struck together, from the lowest. */
export interface Chord {
  readonly pitches: readonly Pitch[];
  /** The lowest fret on which each can be played as it is marked. */
  readonly lowestFrets: readonly number[];
  /** The string that the user has chosen for each, if any. */
  readonly chosen: readonly (number | undefined)[];
  /** The string that each must have for a slide or a slur across a bar line, if any. */
  readonly bound: readonly (number | undefined)[];
  /** Each note that is slid or slurred to, and the note of the chord before that it comes from. */
  readonly legatoPairs: readonly { readonly note: number; readonly from: number }[];
}

export interface Habits {
  /** The position that the hand leaves only if it must. */
  readonly home?: number;
  readonly avoidsOpenStrings?: boolean;
}

/** One way to play a chord. */
interface Choice {
  readonly position: number;
  readonly fingering: Fingering;
  readonly cost: number;
}

/** The fret under the first finger. The hand covers it and the next three. */
const POSITIONS = range(1, HIGHEST_FRET - 3);
/** Costs, in frets of movement. */
const SHIFT = 1;
const REACH_COST = 3;
const HEIGHT = 0.15;
const AWAY_FROM_HOME = 2;
const OPEN_STRING = 12;
/** For playing a repeated note on another string. */
const REFINGERING = 30;
/** For a technique that the fingering makes impossible. */
const UNPLAYABLE = 200;
const OVERRULED = 700;
const UNPLAYED = 1000;

/** Every way to put rising pitches on rising strings. */
function fingerings(pitches: readonly Pitch[], strings: readonly Pitch[], from: number = 0): Fingering[] {
  if (pitches.length === 0 || from === strings.length) return [pitches.map(() => undefined)];
  const [pitch, ...rest] = pitches;
  const ways = range(from, strings.length - 1).flatMap((index) => {
    const stop = { string: strings.length - index, fret: pitch - strings[index] };
    return stop.fret < 0 || stop.fret > HIGHEST_FRET
      ? []
      : fingerings(rest, strings, index + 1).map((way) => [stop, ...way]);
  });
  return ways.length > 0 ? ways : fingerings(rest, strings, from).map((way) => [undefined, ...way]);
}

function effort(fingering: Fingering, position: number, { home = position, avoidsOpenStrings }: Habits): number {
  const costOf = ({ fret }: Stop): number =>
    fret > 0
      ? REACH_COST * Math.max(0, position - fret, fret - position - 3) ** 2
      : avoidsOpenStrings
        ? OPEN_STRING
        : 0;
  const placing = HEIGHT * position + AWAY_FROM_HOME * Math.abs(position - home);
  return placing + sum(fingering.map((stop) => (stop ? costOf(stop) : UNPLAYED)));
}

/** The position from which the notes are, in all, easiest to reach. `counts` has how often each pitch is played. */
export function homeFor(counts: ReadonlyMap<Pitch, number>, strings: readonly Pitch[], habits: Habits): number {
  // A fill that is far away is a shift from any position, and does not draw the hand toward it.
  const costOf = (pitch: Pitch, position: number): number =>
    smallest(
      fingerings([pitch], strings).map((way) => effort(way, position, habits)),
      OPEN_STRING,
    );
  return minBy(POSITIONS, (position) => sum([...counts].map(([pitch, count]) => count * costOf(pitch, position))));
}

/** The best fingering in each position. For a chord that is joined to another, its string matters, so all are kept. */
function choicesFor(
  { pitches, lowestFrets, chosen, bound }: Chord,
  isJoined: boolean,
  strings: readonly Pitch[],
  habits: Habits,
): Choice[] {
  const ways = fingerings(pitches, strings);
  return POSITIONS.flatMap((position) => {
    const choices = ways.map((fingering): Choice => {
      const tooLow = fingering.filter((stop, i) => stop && stop.fret < lowestFrets[i]).length;
      const straying = (wanted: Chord['chosen']): number =>
        fingering.filter((stop, i) => wanted[i] !== undefined && wanted[i] !== stop?.string).length;
      const faults = UNPLAYABLE * (tooLow + straying(bound)) + OVERRULED * straying(chosen);
      return { position, fingering, cost: effort(fingering, position, habits) + faults };
    });
    return choices.sort((a, b) => a.cost - b.cost).slice(0, isJoined ? strings.length : 1);
  });
}

function shiftCost(from: Choice, to: Choice): number {
  return from.position === to.position ? 0 : SHIFT + Math.abs(to.position - from.position);
}

/** A note that should be on the string of one in the chord before, and the cost if it is not. */
interface Link {
  readonly note: number;
  readonly from: number;
  readonly cost: number;
}

function linksOf({ pitches, legatoPairs }: Chord, before: Chord | undefined): Link[] {
  const isRepeat = pitches.length === 1 && before?.pitches.join() === pitches.join();
  return isRepeat
    ? [{ note: 0, from: 0, cost: REFINGERING }]
    : legatoPairs.map((pair) => ({ ...pair, cost: UNPLAYABLE }));
}

function linkCost(from: Choice, to: Choice, links: readonly Link[]): number {
  let cost = 0;
  for (const link of links)
    if (from.fingering[link.from]?.string !== to.fingering[link.note]?.string) cost += link.cost;
  return cost;
}

/** One step of the search: the least cost of each choice, with the choice before that it comes from put in `origin`. */
function advance(
  costs: Float64Array,
  before: readonly Choice[],
  own: readonly Choice[],
  links: readonly Link[],
  origin: Uint8Array,
): Float64Array {
  const next = new Float64Array(own.length);
  const best = costs.indexOf(smallest(costs));
  // Pruning: an earlier choice is skipped if the best one reaches it more cheaply, unless a link ties them.
  const useful: number[] = [];
  for (let from = 0; from < costs.length; from++)
    if (links.length > 0 || costs[from] <= costs[best] + shiftCost(before[best], before[from])) useful.push(from);
  for (let to = 0; to < own.length; to++) {
    let least = Infinity;
    for (let i = 0; i < useful.length; i++) {
      const from = useful[i];
      const moved = costs[from] + shiftCost(before[from], own[to]);
      const total = moved < least && links.length > 0 ? moved + linkCost(before[from], own[to], links) : moved;
      if (total >= least) continue;
      least = total;
      origin[to] = from;
    }
    next[to] = least + own[to].cost;
  }
  return next;
}

export class Hand {
  private readonly known = new Map<string, Choice[]>();

  constructor(
    private readonly strings: readonly Pitch[],
    private readonly habits: Habits,
  ) {}

  /** The way through the positions is found by Viterbi's method. */
  finger(chords: readonly Chord[]): { fingerings: Fingering[]; cost: number } {
    const links = chords.map((chord, i) => (i > 0 ? linksOf(chord, chords[i - 1]) : []));
    const choices = chords.map((chord, i) => this.choicesFor(chord, links[i].length > 0 || links[i + 1]?.length > 0));
    let costs: Float64Array = new Float64Array(choices.at(0)?.length ?? 0);
    const origins = choices.map((own, i) => {
      const origin = new Uint8Array(own.length);
      costs = advance(costs, choices[Math.max(0, i - 1)], own, links[i], origin);
      return origin;
    });
    const chosen: Fingering[] = [];
    for (let i = choices.length - 1, at = indexOfLargest(costs.map((cost) => -cost)); i >= 0; at = origins[i--][at])
      chosen.push(choices[i][at].fingering);
    return { fingerings: chosen.reverse(), cost: smallest(costs) };
  }

  private choicesFor(chord: Chord, isJoined: boolean): Choice[] {
    const key = [chord.pitches, chord.lowestFrets, chord.chosen, chord.bound, isJoined].join(' ');
    const choices = this.known.get(key) ?? choicesFor(chord, isJoined, this.strings, this.habits);
    this.known.set(key, choices);
    return choices;
  }
}

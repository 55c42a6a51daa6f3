// Fingers a part for the least movement of the hand.
import type { Note } from '../../music/note';
import { HIGHEST_FRET } from '../../music/tunings';
import type { Pitch } from '../../music/units';
import { groupBy, indexOfLargest, range } from '../../util/arrays';
import { smallest, sum } from '../../util/statistics';
import type { Legato } from '../legato';
import type { WrittenNote } from '../time/quantise';

export interface Stop {
  /** Counted from 1, the highest string. */
  readonly string: number;
  readonly fret: number;
}

/** A stop for each note of a chord, or nothing for one that cannot be played with the others. */
type Fingering = readonly (Stop | undefined)[];

/** Notes that are struck together, from the lowest. */
interface Chord {
  readonly pitches: readonly Pitch[];
  /** The lowest fret on which each can be played as it is marked. */
  readonly lowestFrets: readonly number[];
  /** The string that the user has chosen for each, if any. */
  readonly chosen: readonly (number | undefined)[];
  /** Each note that is slid or slurred to, and the note of the chord before that it comes from. */
  readonly legatoPairs: readonly { readonly note: number; readonly from: number }[];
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
const HEIGHT = 0.03;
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

function effort(fingering: Fingering, position: number): number {
  const reach = (fret: number): number => (fret === 0 ? 0 : Math.max(0, position - fret, fret - position - 3));
  return HEIGHT * position + sum(fingering.map((stop) => (stop ? REACH_COST * reach(stop.fret) ** 2 : UNPLAYED)));
}

/** A slide or a bend needs a finger on the string, and a slide up into a note a fret a tone below it too. */
function lowestFretFor({ bend, vibrato, slideIn, slideOff }: Note): number {
  return slideIn === 'up' ? 3 : Number(Boolean(bend ?? vibrato ?? slideIn ?? slideOff));
}

/** The best fingering in each position. For a chord that is joined to another, its string matters, so all are kept. */
function choicesFor({ pitches, lowestFrets, chosen }: Chord, isJoined: boolean, strings: readonly Pitch[]): Choice[] {
  const ways = fingerings(pitches, strings);
  return POSITIONS.flatMap((position) => {
    const choices = ways.map((fingering): Choice => {
      const tooLow = fingering.filter((stop, i) => stop && stop.fret < lowestFrets[i]).length;
      const overruled = fingering.filter((stop, i) => chosen[i] !== undefined && chosen[i] !== stop?.string).length;
      return { position, fingering, cost: effort(fingering, position) + UNPLAYABLE * tooLow + OVERRULED * overruled };
    });
    return choices.sort((a, b) => a.cost - b.cost).slice(0, isJoined ? strings.length : 1);
  });
}

function shiftCost(from: Choice, to: Choice): number {
  return from.position === to.position ? 0 : SHIFT + Math.abs(to.position - from.position);
}

function legatoCost(from: Choice, to: Choice, legatoPairs: Chord['legatoPairs']): number {
  let cost = 0;
  for (const pair of legatoPairs)
    if (from.fingering[pair.from]?.string !== to.fingering[pair.note]?.string) cost += UNPLAYABLE;
  return cost;
}

/** One step of the search: the least cost of each choice, with the choice before that it comes from put in `origin`. */
function advance(
  costs: Float64Array,
  before: readonly Choice[],
  own: readonly Choice[],
  { legatoPairs }: Chord,
  origin: Uint8Array,
): Float64Array {
  const next = new Float64Array(own.length);
  const best = costs.indexOf(smallest(costs));
  // Pruning: an earlier choice is skipped if the best one reaches it more cheaply, unless a slur or a slide ties them.
  const useful: number[] = [];
  for (let from = 0; from < costs.length; from++)
    if (legatoPairs.length > 0 || costs[from] <= costs[best] + shiftCost(before[best], before[from])) useful.push(from);
  for (let to = 0; to < own.length; to++) {
    let least = Infinity;
    for (let i = 0; i < useful.length; i++) {
      const from = useful[i];
      const moved = costs[from] + shiftCost(before[from], own[to]);
      const total =
        moved < least && legatoPairs.length > 0 ? moved + legatoCost(before[from], own[to], legatoPairs) : moved;
      if (total >= least) continue;
      least = total;
      origin[to] = from;
    }
    next[to] = least + own[to].cost;
  }
  return next;
}

/** The way through the hand's positions is found by Viterbi's method. */
function fingerChords(chords: readonly Chord[], strings: readonly Pitch[]): Fingering[] {
  const known = new Map<string, Choice[]>();
  const choices = chords.map((chord, i) => {
    const isJoined = chord.legatoPairs.length > 0 || chords[i + 1]?.legatoPairs.length > 0;
    const key = `${chord.pitches.join()} ${chord.lowestFrets.join()} ${chord.chosen.join()} ${isJoined}`;
    if (!known.has(key)) known.set(key, choicesFor(chord, isJoined, strings));
    return known.get(key) ?? [];
  });

  let costs: Float64Array = new Float64Array(choices.at(0)?.length ?? 0);
  const origins = choices.map((own, i) => {
    const origin = new Uint8Array(own.length);
    costs = advance(costs, choices[Math.max(0, i - 1)], own, chords[i], origin);
    return origin;
  });
  const chosen: Fingering[] = [];
  for (let i = choices.length - 1, at = indexOfLargest(costs.map((cost) => -cost)); i >= 0; at = origins[i--][at]) {
    chosen.push(choices[i][at].fingering);
  }
  return chosen.reverse();
}

/**
 * Where each note is played. One that the strings cannot reach has no stop. A slide or a slur stays on its string,
 * and a note on the string that it is given, if that has it.
 */
export function stopsOf(
  written: readonly WrittenNote[],
  strings: readonly Pitch[],
  legatos: ReadonlyMap<Note, Legato> = new Map(),
): Map<Note, Stop | undefined> {
  if (strings.length === 0) return new Map();
  const struck = [...groupBy(written, ({ start }) => start).values()].map((chord) =>
    chord.sort((a, b) => a.played.pitch - b.played.pitch).slice(0, 2 * strings.length),
  );
  const sliding = new Set(
    [...legatos].flatMap(([to, { from, technique }]) => (technique === 'slide' ? [from, to] : [])),
  );
  const chords = struck.map((chord, i): Chord => {
    const notes = chord.map(({ played }) => played);
    const before = struck[i - 1]?.map(({ played }): Note | undefined => played) ?? [];
    return {
      pitches: notes.map(({ pitch }) => pitch),
      lowestFrets: notes.map((note) => (sliding.has(note) ? Math.max(1, lowestFretFor(note)) : lowestFretFor(note))),
      chosen: notes.map(({ string }) => string),
      legatoPairs: notes
        .map((to, note) => ({ note, from: before.indexOf(legatos.get(to)?.from) }))
        .filter(({ from }) => from >= 0),
    };
  });
  const fingered = fingerChords(chords, strings);
  return new Map(fingered.flatMap((fingering, i) => fingering.map((stop, k) => [struck[i][k].played, stop] as const)));
}

// Fingers a part for the least movement of the hand.
import { BASS_TUNINGS, HIGHEST_FRET } from '../../music/tunings';
import type { Pitch } from '../../music/units';
import { groupBy, indexOfLargest, minBy, range } from '../../util/arrays';
import { sum } from '../../util/statistics';
import type { WrittenNote } from '../time/quantise';

export interface Stop {
  /** Counted from 1, the highest string. */
  readonly string: number;
  readonly fret: number;
}

/** A stop for each note of a chord, or nothing for one that cannot be played with the others. */
type Fingering = readonly (Stop | undefined)[];

/** The fret under the first finger. The hand covers it and the next three. */
const POSITIONS = range(1, HIGHEST_FRET - 3);
/** Costs, in frets of movement. */
const SHIFT = 1;
const REACH_COST = 3;
const HEIGHT = 0.03;
const UNPLAYED = 1000;

/** The usual bass that has all the notes. */
export function stringsFor(pitches: readonly Pitch[]): readonly Pitch[] {
  const tunings = (['4-string', 'drop-d', '5-string', '6-string'] as const).map((name) => BASS_TUNINGS[name]);
  return minBy(
    tunings,
    (open) => pitches.filter((pitch) => pitch < open[0] || pitch > open[open.length - 1] + HIGHEST_FRET).length,
  );
}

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

/** Each chord lists its pitches from the lowest. The way through the hand's positions is found by Viterbi's method. */
function fingerChords(chords: readonly (readonly Pitch[])[], strings: readonly Pitch[]): Fingering[] {
  const known = new Map<string, { fingering: Fingering; cost: number }[]>();
  const choices = chords.map((pitches) => {
    let best = known.get(pitches.join());
    if (!best) {
      const ways = fingerings(pitches, strings);
      best = POSITIONS.map((position) => {
        const fingering = minBy(ways, (way) => effort(way, position));
        return { fingering, cost: effort(fingering, position) };
      });
      known.set(pitches.join(), best);
    }
    return best;
  });

  let costs = POSITIONS.map(() => 0);
  const origins = choices.map((choice) => {
    const origin = new Uint8Array(POSITIONS.length);
    costs = choice.map(({ cost }, to) => {
      let least = Infinity;
      for (let from = 0; from < costs.length; from++) {
        const total = costs[from] + (from === to ? 0 : SHIFT + Math.abs(to - from));
        if (total >= least) continue;
        least = total;
        origin[to] = from;
      }
      return least + cost;
    });
    return origin;
  });
  const chosen: Fingering[] = [];
  for (let i = choices.length - 1, at = indexOfLargest(costs.map((cost) => -cost)); i >= 0; at = origins[i--][at]) {
    chosen.push(choices[i][at].fingering);
  }
  return chosen.reverse();
}

/** Where each note is played. One that the strings cannot reach has no stop. */
export function stopsOf(
  written: readonly WrittenNote[],
  strings: readonly Pitch[],
): Map<WrittenNote, Stop | undefined> {
  if (strings.length === 0) return new Map();
  const chords = [...groupBy(written, ({ start }) => start).values()].map((chord) =>
    chord.sort((a, b) => a.played.pitch - b.played.pitch).slice(0, 2 * strings.length),
  );
  const fingered = fingerChords(
    chords.map((chord) => chord.map(({ played }) => played.pitch)),
    strings,
  );
  return new Map(fingered.flatMap((fingering, i) => fingering.map((stop, k) => [chords[i][k], stop] as const)));
}

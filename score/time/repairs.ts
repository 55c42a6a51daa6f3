// Mends the usual slips of an estimate: a tempo at the wrong level, and bar lines a beat out.
import type { Note } from '../../music/note';
import type { Quarters } from '../../music/units';
import { minBy, range } from '../../util/arrays';
import { rounded } from '../../util/math';
import { firstDownbeat } from './downbeat';
import { barTicks, beatTicks, type Meter, QUARTER } from './meter';
import { FASTEST_BPM, positionAt, SLOWEST_BPM, type TempoMap, typicalBpm, withDownbeatAt } from './tempo-map';

interface Timed {
  readonly notes: readonly Note[];
  readonly tempo: TempoMap;
  readonly meter: Meter;
}

/** In beats, how near to one a note is on it. */
const ON_THE_BEAT = 0.1;
/** The old beats fall on these parts of the new ones, whichever of the four factors it is. */
const PARTS = 6;

export function canScale(tempo: TempoMap, factor: number): boolean {
  const bpm = factor * typicalBpm(tempo);
  return bpm >= SLOWEST_BPM && bpm <= FASTEST_BPM;
}

/** Unless the downbeat is kept, the new beats are laid where most notes are, and the bars are found again. */
export function scaledTempo({ notes, tempo, meter }: Timed, factor: number, keepsDownbeat: boolean): TempoMap {
  const scaled = tempo.map(({ time, position, bpm }) => ({
    time,
    position: rounded(factor * position, 9),
    bpm: rounded(factor * bpm, 9),
  }));
  if (keepsDownbeat || notes.length === 0) return scaled;
  const beat = beatTicks(meter) / QUARTER;
  const places = notes.map(({ onset }) => positionAt(scaled, onset) / beat);
  const offTheBeat = (phase: number): number =>
    places.filter((place) => Math.abs(place - phase - Math.round(place - phase)) > ON_THE_BEAT).length;
  const phases = range(0, PARTS - 1).map((part) => part / PARTS);
  const laid = withDownbeatAt(
    scaled,
    beat * minBy(phases, (phase) => offTheBeat(phase) + (phase > 0 ? 0.1 * places.length : 0)),
  );
  return withDownbeatAt(laid, firstDownbeat(notes, laid, meter));
}

/** The first note stays in the first bar or its pickup, however far the lines are moved. */
export function shiftedBarLines({ notes, tempo, meter }: Timed, distance: Quarters): TempoMap {
  const bar = barTicks(meter) / QUARTER;
  const first = positionAt(tempo, notes.at(0)?.onset ?? 0);
  const isAway = (position: Quarters): boolean => Math.abs(position) > bar - ON_THE_BEAT;
  const back = isAway(first - distance) && !isAway(first) ? Math.sign(distance) * bar : 0;
  return withDownbeatAt(tempo, distance - back);
}

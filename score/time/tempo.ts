// Estimates the tempo map and the first downbeat of played notes.
import { chordsOf, type Note } from '../../music/note';
import type { Quarters, Seconds } from '../../music/units';
import { firstIndexWhere, minBy, range } from '../../util/arrays';
import { clamp, modulo, rounded } from '../../util/math';
import { largest, mean, sum } from '../../util/statistics';
import { searchBeats, STEPS } from './beat-search';
import { barTicks, beatTicks, isCompound, type Meter, QUARTER } from './meter';
import {
  FASTEST_BPM,
  positionAt,
  SLOWEST_BPM,
  steadyTempo,
  type TempoMap,
  USUAL_BPM,
  withDownbeatAt,
} from './tempo-map';

export interface TempoHints {
  /** Quarter notes a minute. A tempo that is given is kept exactly. */
  readonly bpm?: number;
  /** When the first full bar begins. */
  readonly downbeat?: Seconds;
  /** When the drums of a song are struck, as `transcribe` gives them. */
  readonly drumHits?: readonly Seconds[];
}

interface Point {
  readonly position: Quarters;
  readonly time: Seconds;
}

/** Beats from 50 to 210 a minute, 4% apart. */
const BEAT_LENGTHS = range(0, 36).map((i) => 1.2 / 1.04 ** i);
/** A player who stays this near one tempo, over any few notes, is playing to a click. */
const STEADY: Seconds = 0.03;
const FEW_NOTES = 6;
/** A drifting tempo is fitted to the attacks within about so many beats. */
const SMOOTHING = 2.5;
/** A drum and a note this close are one attack. */
const TOGETHER: Seconds = 0.07;
/** A pickup is assumed only if its bar lines score this much more in accents. */
const PICKUP_PENALTY = 2.5;

/** The weighted least-squares line, as the time of position 0 and the length of a quarter note. */
function fitLine(
  points: readonly Point[],
  weightOf: (point: Point) => number = () => 1,
): { start: Seconds; quarter: Seconds } {
  const total = (valueOf: (point: Point) => number): number =>
    sum(points.map((point) => weightOf(point) * valueOf(point)));
  const weight = total(() => 1);
  const position = total((point) => point.position) / weight;
  const time = total((point) => point.time) / weight;
  const quarter =
    total((point) => (point.position - position) * (point.time - time)) /
    total((point) => (point.position - position) ** 2);
  return { start: time - position * quarter, quarter };
}

function steadyFit(points: readonly Point[], bpm: number): { map: TempoMap; drift: Seconds } {
  const starts = points.map(({ position, time }) => time - (60 * position) / bpm);
  const start = mean(starts);
  const drifts = range(0, Math.max(0, starts.length - FEW_NOTES)).map((i) =>
    Math.abs(mean(starts.slice(i, i + FEW_NOTES)) - start),
  );
  return { map: steadyTempo(bpm, start), drift: largest(drifts) };
}

function driftingFit(points: readonly Point[], beat: Quarters): TempoMap {
  const last = Math.ceil(points[points.length - 1].position / beat);
  const times = range(0, last).map((count) => {
    const position = count * beat;
    const next = firstIndexWhere(points, (point) => point.position >= position);
    const near = points.slice(Math.max(0, next - 4 * FEW_NOTES), next + 4 * FEW_NOTES);
    const { start, quarter } = fitLine(
      near,
      (point) => (1 + ((point.position - position) / (SMOOTHING * beat)) ** 2) ** -3,
    );
    return start + position * quarter;
  });
  let time = times[0];
  return times.slice(1).map((next, count) => {
    const mark = {
      time,
      position: count * beat,
      bpm: clamp((60 * beat) / Math.max(1e-3, next - time), SLOWEST_BPM, FASTEST_BPM),
    };
    time += (60 * beat) / mark.bpm;
    return mark;
  });
}

function followPlayer(attacks: readonly Seconds[], meter: Meter): TempoMap {
  const beat = beatTicks(meter) / QUARTER;
  const points = searchBeats(attacks, BEAT_LENGTHS, isCompound(meter)).flatMap(({ place, isOutlier }, i) => {
    return isOutlier ? [] : [{ position: (beat * place) / STEPS, time: attacks[i] }];
  });
  if (points.length < 3) return steadyTempo(USUAL_BPM, attacks[0]);
  const bpm = clamp(60 / fitLine(points).quarter, SLOWEST_BPM, FASTEST_BPM);
  const [whole, exact] = [0, 2].map((decimals) => steadyFit(points, rounded(bpm, decimals)));
  if (exact.drift > STEADY) return driftingFit(points, beat);
  return whole.drift < exact.drift + STEADY / 4 ? whole.map : exact.map;
}

/** Lays a given tempo where the attacks fall best on its beats and their divisions. */
function placeTempo(attacks: readonly Seconds[], bpm: number, meter: Meter): TempoMap {
  const beat = (60 * beatTicks(meter)) / QUARTER / bpm;
  const divisions = isCompound(meter) ? [1, 3, 6] : [1, 2, 4];
  const misfit = (start: Seconds): number => {
    const phases = attacks.map((time) => (2 * Math.PI * (time - start)) / beat);
    const fit = sum(divisions.map((parts) => parts * sum(phases.map((phase) => Math.cos(parts * phase)))));
    // Unless the rest is strongly against it, the first note is on a beat.
    return -fit - (4 + 0.4 * attacks.length) * Math.cos(phases[0]) ** 9;
  };
  return steadyTempo(
    bpm,
    minBy(
      range(-10, 189).map((i) => attacks[0] - (i * beat) / 200),
      misfit,
    ),
  );
}

/** Bars begin where notes are long, low, strong and new, and most often with the first note. */
function firstDownbeat(chords: readonly Note[][], map: TempoMap, meter: Meter): Quarters {
  const beat = beatTicks(meter) / QUARTER;
  const beatsInBar = barTicks(meter) / beatTicks(meter);
  const places = chords.map(([note]) => positionAt(map, note.onset) / beat);
  const accents = new Array<number>(beatsInBar).fill(0);
  chords.forEach(([note], i) => {
    if (Math.abs(places[i] - Math.round(places[i])) > 0.12) return;
    const before = chords[i - 1]?.[0] ?? note;
    const length = Math.min(3, (places[i + 1] ?? places[i] + 1) - places[i]);
    const stress = clamp((note.velocity - before.velocity) / 40, -0.3, 0.3);
    accents[modulo(Math.round(places[i]), beatsInBar)] +=
      0.5 + 0.7 * length + stress + 0.2 * Math.sign(before.pitch - note.pitch);
  });
  const first = Math.ceil(places[0] - 0.12);
  const penalty = PICKUP_PENALTY + 0.15 * mean(accents);
  return (
    beat *
    minBy(
      range(first, first + beatsInBar - 1),
      (count) => (count > first ? penalty : 0) - accents[modulo(count, beatsInBar)],
    )
  );
}

/** The drums fill the beats that the bass leaves out. Those before its first note are passed over, since bars count from it. */
function withDrums(attacks: readonly Seconds[], hits: readonly Seconds[]): Seconds[] {
  const isAlone = (hit: Seconds): boolean =>
    hit > attacks[0] && !(attacks[firstIndexWhere(attacks, (attack) => attack > hit - TOGETHER)] < hit + TOGETHER);
  return [...attacks, ...hits.filter(isAlone)].sort((a, b) => a - b);
}

/** The notes must be in order. */
export function estimateTempo(
  notes: readonly Note[],
  meter: Meter,
  { bpm, downbeat, drumHits = [] }: TempoHints = {},
): TempoMap {
  if (notes.length === 0 || (bpm !== undefined && downbeat !== undefined))
    return steadyTempo(bpm ?? USUAL_BPM, downbeat);
  const chords = chordsOf(notes);
  const attacks = withDrums(
    chords.map(([note]) => note.onset),
    drumHits,
  );
  const map = bpm === undefined ? followPlayer(attacks, meter) : placeTempo(attacks, bpm, meter);
  if (downbeat === undefined) return withDownbeatAt(map, firstDownbeat(chords, map, meter));
  // A downbeat that the user placed by eye is snapped to the nearest beat or subdivision.
  const part = beatTicks(meter) / QUARTER / (isCompound(meter) ? 3 : 2);
  return withDownbeatAt(map, part * Math.round(positionAt(map, downbeat) / part));
}

// Estimates the tempo map and the first downbeat of played notes.
import { chordsOf, type Note } from '../../music/note';
import type { Quarters, Seconds } from '../../music/units';
import { firstIndexWhere, hasNear, minBy, range } from '../../util/arrays';
import { clamp, rounded } from '../../util/math';
import { largest, mean, sum } from '../../util/statistics';
import { searchBeats, STEPS } from './beat-search';
import { firstDownbeat } from './downbeat';
import { beatTicks, isCompound, type Meter, QUARTER } from './meter';
import { canSwing, type Swing, SWING_UNITS, TRIPLET_FEEL, unswung } from './swing';
import {
  FASTEST_BPM,
  markAt,
  positionAt,
  SLOWEST_BPM,
  steadyTempo,
  type TempoMap,
  timeAt,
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
/** A first note that is over sooner is a grace note, or the tail of one that was cut off. */
const STUB: Seconds = 0.08;
/** A slide or a slur that follows its pluck sooner than this is an ornament, and keeps no strict time. */
const ORNAMENT: Seconds = 0.2;
/** Tempi on both sides of a step are joined directly if they meet this nearly on a beat. */
const SEAMLESS: Seconds = 0.02;
/** For each attack, the cost of laying a given tempo as if it were swung. */
const SWING_COST = 0.5;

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
  const [first, last] = [Math.floor(points[0].position / beat), Math.ceil(points[points.length - 1].position / beat)];
  const times = range(first, last).map((count) => {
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
      position: (first + count) * beat,
      bpm: clamp((60 * beat) / Math.max(1e-3, next - time), SLOWEST_BPM, FASTEST_BPM),
    };
    time += (60 * beat) / mark.bpm;
    return mark;
  });
}

function fitTempo(points: readonly Point[], beat: Quarters): TempoMap {
  const bpm = clamp(60 / fitLine(points).quarter, SLOWEST_BPM, FASTEST_BPM);
  const [whole, exact] = [0, 2].map((decimals) => steadyFit(points, rounded(bpm, decimals)));
  if (exact.drift > STEADY) return driftingFit(points, beat);
  return whole.drift < exact.drift + STEADY / 4 ? whole.map : exact.map;
}

/** One tempo after another, changing on the beat near `near` at which they agree best. A beat of its own bridges any gap. */
function joined(before: TempoMap, after: TempoMap, near: Quarters, beat: Quarters): TempoMap {
  const gapAt = (position: Quarters): Seconds => timeAt(before, position) - timeAt(after, position);
  const position = minBy(
    range(-2, 2).map((count) => beat * (Math.round(near / beat) + count)),
    (each) => Math.abs(gapAt(each)),
  );
  const time = timeAt(before, position);
  const kept = before.filter((mark) => mark.position < position);
  const from = (start: Quarters, delay: Seconds): TempoMap =>
    [
      { time: timeAt(after, start), position: start, bpm: markAt(after, timeAt(after, start + beat / 2)).bpm },
      ...after.filter((mark) => mark.position > start),
    ].map((mark) => ({ ...mark, time: mark.time + delay }));
  if (Math.abs(gapAt(position)) < SEAMLESS) return [...kept, ...from(position, gapAt(position))];
  const bpm = clamp((60 * beat) / Math.max(1e-3, timeAt(after, position + beat) - time), SLOWEST_BPM, FASTEST_BPM);
  const delay = time + (60 * beat) / bpm - timeAt(after, position + beat);
  return [...kept, { time, position, bpm }, ...from(position + beat, delay)];
}

function followPlayer(attacks: readonly Seconds[], meter: Meter): TempoMap {
  const beat = beatTicks(meter) / QUARTER;
  const sections: Point[][] = [[]];
  searchBeats(attacks, BEAT_LENGTHS, isCompound(meter)).forEach(({ place, isOutlier, sinceStep }, i) => {
    const section = sections[sections.length - 1];
    // The attack before a step is on both tempi.
    if (sinceStep === 0 && section.length >= FEW_NOTES && attacks.length - i >= FEW_NOTES)
      sections.push(section.slice(-1));
    if (!isOutlier) sections[sections.length - 1].push({ position: (beat * place) / STEPS, time: attacks[i] });
  });
  const [first, ...later] = sections;
  if (first.length < 3) return steadyTempo(USUAL_BPM, attacks[0]);
  return later.reduce(
    (map, points) => joined(map, fitTempo(points, beat), points[0].position, beat),
    fitTempo(first, beat),
  );
}

/** Lays a given tempo where the attacks fall best on its beats and their divisions. */
function placeTempo(attacks: readonly Seconds[], bpm: number, meter: Meter): TempoMap {
  const beat = (60 * beatTicks(meter)) / QUARTER / bpm;
  const divisions = isCompound(meter) ? [1, 3, 6] : [1, 2, 4];
  const swings = SWING_UNITS.map((unit) => ({ unit, share: TRIPLET_FEEL })).filter((swing) => canSwing(meter, swing));
  const misfitOf = (start: Seconds, swing?: Swing): number => {
    const phases = attacks.map(
      (time) => (2 * Math.PI * unswung((beatTicks(meter) * (time - start)) / beat, swing)) / beatTicks(meter),
    );
    const fit = sum(divisions.map((parts) => parts * sum(phases.map((phase) => Math.cos(parts * phase)))));
    // Unless the rest is strongly against it, the first note is on a beat.
    return (swing ? SWING_COST * attacks.length : 0) - fit - (4 + 0.4 * attacks.length) * Math.cos(phases[0]) ** 9;
  };
  const starts = range(-10, 189).map((i) => attacks[0] - (i * beat) / 200);
  const misfit = (start: Seconds): number =>
    Math.min(misfitOf(start), ...swings.map((swing) => misfitOf(start, swing)));
  return steadyTempo(bpm, minBy(starts, misfit));
}

/** The drums fill the beats that the bass leaves out. Those before its first note are passed over, since bars count from it. */
function withDrums(attacks: readonly Seconds[], hits: readonly Seconds[]): Seconds[] {
  const isAlone = (hit: Seconds): boolean => hit > attacks[0] && !hasNear(attacks, hit, TOGETHER);
  return [...attacks, ...hits.filter(isAlone)].sort((a, b) => a - b);
}

function withoutStub(notes: readonly Note[]): readonly Note[] {
  const [first, second] = chordsOf(notes);
  return notes.length > first.length && second[0].onset - first[0].onset < STUB ? notes.slice(first.length) : notes;
}

function attacksOf(notes: readonly Note[]): Seconds[] {
  return chordsOf(notes)
    .filter(([{ technique, onset }], i, chords) => !(technique && onset - chords[i - 1]?.[0].onset < ORNAMENT))
    .map(([{ onset }]) => onset);
}

/** The notes must be in order. */
export function estimateTempo(
  notes: readonly Note[],
  meter: Meter,
  { bpm, downbeat, drumHits = [] }: TempoHints = {},
): TempoMap {
  if (notes.length === 0 || (bpm !== undefined && downbeat !== undefined))
    return steadyTempo(bpm ?? USUAL_BPM, downbeat);
  const played = withoutStub(notes);
  const attacks = withDrums(attacksOf(played), drumHits);
  const map = bpm === undefined ? followPlayer(attacks, meter) : placeTempo(attacks, bpm, meter);
  if (downbeat === undefined) return withDownbeatAt(map, firstDownbeat(played, map, meter));
  // A downbeat that the user placed by eye is snapped to the nearest beat or subdivision.
  const part = beatTicks(meter) / QUARTER / (isCompound(meter) ? 3 : 2);
  return withDownbeatAt(map, part * Math.round(positionAt(map, downbeat) / part));
}

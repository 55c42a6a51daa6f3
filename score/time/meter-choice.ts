// Finds the time signature among 4/4, 3/4, 6/8 and 12/8. The beats as they are heard in 4/4 serve as a ruler, on which the
// period of the part's pattern is measured, and then how that is divided. In doubt it stays with 4/4.
import { chordsOf, type Note } from '../../music/note';
import type { Pitch, Seconds } from '../../music/units';
import { groupBy, minBy, range } from '../../util/arrays';
import { modulo } from '../../util/math';
import { largest, mean, smallest, sum } from '../../util/statistics';
import { firstDownbeat } from './downbeat';
import { beatTicks, COMMON_TIME, type Meter, QUARTER } from './meter';
import { estimateTempo, type TempoHints } from './tempo';
import { positionAt, type TempoMap, typicalBpm, withDownbeatAt } from './tempo-map';

/** An attack of the lowest voice, in twelfths of a beat. */
interface Stroke {
  readonly place: number;
  readonly pitch: Pitch;
  /** Until the next. */
  readonly length: number;
}

const STEPS = 12;
const [WALTZ, SIX_EIGHT, TWELVE_EIGHT]: Meter[] = [
  { beats: 3, unit: 4 },
  { beats: 6, unit: 8 },
  { beats: 12, unit: 8 },
];
const LONGEST_BAR: Seconds = 4.6;
/** A period counts if the part has so many of it, and is this like itself after it. */
const FEWEST_BARS = 4;
const CLEAR = 0.55;
/** The shortest period that is this near to the best is taken. It must beat the duple periods beside it by as much. */
const MARGIN = 0.15;
/** A shorter bar of three is one beat of triplets, or, with no second note, of a shuffle. */
const SHORTEST_WALTZ = { full: 0.9 as Seconds, limping: 1.15 as Seconds };
const SHORTEST_BEAT: Seconds = 0.35;
/** In compound time, this share of the divided beats has its second third struck, which a shuffle leaves out. */
const MIDDLE_THIRDS = 0.3;
/** And no more than this share of the attacks between beats lies on no sixth. */
const STRAIGHT = 0.1;

/** A time signature, with the length of its beat and the place of a downbeat on the ruler. */
interface Reading {
  readonly meter: Meter;
  readonly beat: number;
  readonly downbeat: number;
}

function strokesOf(notes: readonly Note[], tempo: TempoMap): Stroke[] {
  const line = chordsOf(notes).map((chord) => minBy(chord, ({ pitch }) => pitch));
  const places = line.map(({ onset }) => {
    const place = STEPS * positionAt(tempo, onset);
    return minBy(
      [3, 4].map((step) => step * Math.round(place / step)),
      (each) => Math.abs(each - place),
    );
  });
  return line.map(({ pitch }, i) => ({ place: places[i], pitch, length: (places[i + 1] ?? Infinity) - places[i] }));
}

/** From 0 to 1, how alike the part is after `lag`: in rhythm, in pitch, and in the way that it goes on from each note. */
function likenessAfter(strokes: readonly Stroke[], indices: ReadonlyMap<number, number>, lag: number): number {
  const stepAt = (i: number): number => Math.sign(strokes[i + 1]?.pitch - strokes[i].pitch);
  const last = strokes[strokes.length - 1].place;
  const scores = strokes
    .filter(({ place }) => place + lag < last)
    .map(({ place, pitch, length }, i) => {
      const other = indices.get(place + lag);
      if (other === undefined) return 0;
      return (
        (Number(strokes[other].length === length) +
          Number(stepAt(other) === stepAt(i)) +
          Number(strokes[other].pitch === pitch)) /
        3
      );
    });
  return mean(scores) || 0;
}

/** The period of the part's pattern, if it is clear and has a factor of three. `step` is in seconds. */
function tripleLagOf(strokes: readonly Stroke[], step: Seconds): number | undefined {
  const indices = new Map(strokes.map(({ place }, i) => [place, i]));
  const likeness = (lag: number): number => likenessAfter(strokes, indices, lag);
  const longest = Math.min(LONGEST_BAR / step, (strokes[strokes.length - 1].place - strokes[0].place) / FEWEST_BARS);
  const likenesses = range(0, Math.floor(longest)).map((lag) => (lag > 0 ? likeness(lag) : 0));
  const least = Math.max(CLEAR, largest(likenesses) - MARGIN);
  const lag = likenesses.findIndex((each) => each >= least);
  return lag > 0 &&
    lag % 3 === 0 &&
    likenesses[lag] > Math.max(likeness((2 * lag) / 3), likeness((4 * lag) / 3)) + MARGIN
    ? lag
    : undefined;
}

function isInThirds(strokes: readonly Stroke[], { beat, downbeat }: Reading): boolean {
  const phases = strokes.map(({ place }) => ({
    count: Math.floor((place - downbeat) / beat),
    sixths: (6 * modulo(place - downbeat, beat)) / beat,
  }));
  const between = phases.filter(({ sixths }) => sixths > 0);
  const divided = groupBy(between, ({ count }) => count).size;
  const beats = phases[phases.length - 1].count - phases[0].count;
  const [middles, straight] = [
    between.filter(({ sixths }) => sixths === 2),
    between.filter(({ sixths }) => sixths === 3 || sixths % 1 > 0),
  ];
  return (
    beats > 4 * FEWEST_BARS &&
    divided > beats / 4 &&
    middles.length >= MIDDLE_THIRDS * divided &&
    straight.length <= STRAIGHT * between.length
  );
}

/** How a period is divided shows in where its long notes begin. It begins where they are longest and lowest. */
function readingOf(strokes: readonly Stroke[], period: number, step: Seconds): Reading | undefined {
  const phases = groupBy(strokes, ({ place }) => modulo(place, period));
  const weightAt = (place: number): number =>
    sum((phases.get(modulo(place, period)) ?? []).map(({ length }) => Math.min(length, period / 2)));
  const depthAt = (phase: number): number => -mean(phases.get(phase)?.map(({ pitch }) => pitch) ?? []);
  const heaviest = largest([...phases.keys()].map(weightAt));
  const downbeat = minBy(
    [...phases.keys()].filter((phase) => weightAt(phase) > heaviest / 3),
    (phase) => -depthAt(phase) - weightAt(phase) / heaviest,
  );
  const [half, ...thirds] = [1 / 2, 1 / 3, 2 / 3].map((share) => weightAt(downbeat + share * period));
  if (half < 0.9 * largest(thirds) || half < 1.5 * smallest(thirds)) {
    const shortest = thirds[0] < thirds[1] / 2 ? SHORTEST_WALTZ.limping : SHORTEST_WALTZ.full;
    return period * step >= shortest && thirds[1] > 0 ? { meter: WALTZ, beat: period / 3, downbeat } : undefined;
  }
  const hasFour =
    (period / 4) * step >= SHORTEST_BEAT &&
    weightAt(downbeat + period / 4) + weightAt(downbeat + (3 * period) / 4) > half;
  const reading = { meter: hasFour ? TWELVE_EIGHT : SIX_EIGHT, beat: period / (hasFour ? 4 : 2), downbeat };
  return isInThirds(strokes, reading) ? reading : undefined;
}

/** The notes must be in order. A tempo that is given counts quarter notes, and rules out a reading that needs another. */
export function estimateTiming(notes: readonly Note[], hints: TempoHints): { tempo: TempoMap; meter: Meter } {
  const tempo = estimateTempo(notes, COMMON_TIME, hints);
  if (notes.length === 0) return { tempo, meter: COMMON_TIME };
  const [strokes, step] = [strokesOf(notes, tempo), 60 / typicalBpm(tempo) / STEPS];
  const period = tripleLagOf(strokes, step);
  const triplets = { meter: TWELVE_EIGHT, beat: STEPS, downbeat: 0 };
  const { meter, beat, downbeat } =
    (period === undefined ? undefined : readingOf(strokes, period, step)) ??
    (isInThirds(strokes, triplets) ? triplets : { ...triplets, meter: COMMON_TIME });
  const factor = (STEPS * beatTicks(meter)) / QUARTER / beat;
  if (meter === COMMON_TIME || (hints.bpm !== undefined && factor !== 1)) return { tempo, meter: COMMON_TIME };
  const shift = hints.downbeat === undefined ? downbeat / STEPS : 0;
  const scaled = tempo.map(({ time, position, bpm }) => ({
    time,
    position: factor * (position - shift),
    bpm: factor * bpm,
  }));
  return {
    tempo: hints.downbeat === undefined ? withDownbeatAt(scaled, firstDownbeat(notes, scaled, meter)) : scaled,
    meter,
  };
}

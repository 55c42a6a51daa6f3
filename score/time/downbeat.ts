// Finds which beat begins the bar. Each beat is scored by cues (accents, changes of root, the end of a fill), and the
// scores are averaged over the beats that share a place in the bar. The first note is the downbeat unless another wins.
import { chordsOf, type Note } from '../../music/note';
import { pitchClassOf } from '../../music/pitch';
import type { Quarters, Seconds } from '../../music/units';
import { groupBy, minBy, range } from '../../util/arrays';
import { clamp, modulo } from '../../util/math';
import { mean, sum } from '../../util/statistics';
import { estimateKey, tonicOf } from '../notation/key';
import { barTicks, beatTicks, isCompound, type Meter, QUARTER } from './meter';
import { positionAt, type TempoMap } from './tempo-map';

/** What the lowest voice plays during one beat. */
interface Beat {
  /** The pitch class that is struck in each quarter of the beat, by the quarter's number. */
  readonly pattern: Map<number, number>;
  /** For each pitch class, the evidence that it is the chord's root: how long it sounds, in beats. */
  readonly roots: Float64Array;
  /** The length in beats of the note that is struck on the beat, or 0 if none is. */
  held: number;
  /** Whether that note follows a rest. */
  isEntry: boolean;
}

/** In beats: an attack this near to a beat counts as on it. */
const ON_THE_BEAT = 0.12;
/** In beats: a longer note is no stronger an accent. */
const LONGEST_HOLD = 3;
/** In beats: a gap this long is a rest. */
const REST = 0.9;
/** In beats: players release notes early, so this much is added to each length, up to the next attack. */
const EARLY_RELEASE = 0.25;
/** Bassists often play the chord's fifth. So a note is also evidence, with this weight, for a root a fifth below it. */
const FIFTH_WEIGHT = 0.5;
/** In bars: the distances at which a riff is expected to repeat. */
const PHRASE_LENGTHS = [1, 2, 4, 8];
const SILENCE: Beat = emptyBeat();

/** The weight of each cue. A cue is about 1 where it is clearly present, and 0 where it is absent. */
const WEIGHTS = { accent: 0.4, entry: 0.5, rootChange: 1, rootHeld: 1, tonic: 0.5, riffResumes: 1 };
/**
 * A bonus for the place in the bar at which the part ends, or strikes its last note. That happens only once, so it is
 * divided by the number of bars, to count as one observation in the average.
 */
const ENDING_BONUS = 1.25;
/**
 * Another beat replaces the first note as the downbeat only if its score is higher by this many standard errors.
 * In a part that never repeats the cues are mostly chance, and up to `unrepeated` more are needed.
 */
const MARGIN = { errors: 0.4, unrepeated: 4 };

/** With this much silence before the first note, the player came in there. With less, the recording may be cut anywhere. */
const SILENT_START: Seconds = 0.25;
/** Players seldom come in more than a beat before the bar line, so that has this penalty, divided by the number of bars. */
const LONG_PICKUP_PENALTY = 5;

/** The off-beats may be the true beats only if they have this share of the attacks that the present beats have. */
const EVEN_EIGHTHS_SHARE = 0.85;

type Cue = keyof typeof WEIGHTS;

function emptyBeat(): Beat {
  return { pattern: new Map(), roots: new Float64Array(12), held: 0, isEntry: false };
}

/** The beats by their number. Those within a long rest are missing. `placeOf` gives a time's position in beats. */
function beatsOf(notes: readonly Note[], placeOf: (time: Seconds) => number): Map<number, Beat> {
  const beats = new Map<number, Beat>();
  const beatAt = (count: number): Beat => beats.get(count) ?? beats.set(count, emptyBeat()).get(count) ?? SILENCE;
  const line = chordsOf(notes).map((chord) => minBy(chord, ({ pitch }) => pitch));
  line.forEach(({ onset, offset, pitch }, i) => {
    const from = placeOf(onset);
    const length = clamp(placeOf(line.at(i + 1)?.onset ?? offset) - from, 0, LONGEST_HOLD);
    const first = Math.floor(from + ON_THE_BEAT);
    const isOnBeat = from - first < ON_THE_BEAT;
    beatAt(first).pattern.set(isOnBeat ? 0 : Math.ceil(4 * (from - first) - 0.5), pitchClassOf(pitch));
    const sounded = Math.min(length, placeOf(offset) - from + EARLY_RELEASE);
    const isEntry = i > 0 && from - placeOf(line[i - 1].offset) >= REST;
    if (isOnBeat) Object.assign(beatAt(first), { held: sounded, isEntry });
    for (let count = first; count < from + length - ON_THE_BEAT; count++) {
      const share = Math.min(count + 1, from + length) - Math.max(count, from);
      beatAt(count).roots[pitchClassOf(pitch)] += share;
      beatAt(count).roots[pitchClassOf(pitch - 7)] += FIFTH_WEIGHT * share;
    }
  });
  return beats;
}

function rootsIn(beats: readonly Beat[]): Float64Array {
  const roots = new Float64Array(12);
  for (const beat of beats) for (let i = 0; i < 12; i++) roots[i] += beat.roots[i];
  return roots;
}

/** The cosine similarity of two vectors of roots; `NaN` if either is silent. */
function likeness(a: Float64Array, b: Float64Array): number {
  return sum(a.map((value, i) => value * b[i])) / (Math.hypot(...a) * Math.hypot(...b));
}

/** The share of their attacks in which two beats differ. */
function difference({ pattern: a }: Beat, { pattern: b }: Beat): number {
  const places = [...new Set([...a.keys(), ...b.keys()])];
  return places.filter((place) => a.get(place) !== b.get(place)).length / (places.length || 1);
}

/** The cues for a bar line at `beatAt(0)`, given the beats around it. One that cannot be measured there is `NaN`. */
function cuesAt(beatAt: (offset: number) => Beat, barLength: number, tonic: number): Record<Cue, number> {
  const { pattern, roots, held, isEntry } = beatAt(0);
  const span = (from: number, length: number): Float64Array => rootsIn(range(from, from + length - 1).map(beatAt));
  const change = (length: number): number => 1 - likeness(span(-length, length), span(0, length));
  const variation = (offset: number): number =>
    Math.min(...[1, 2].map((bars) => difference(beatAt(offset), beatAt(offset - bars * barLength))));
  return {
    accent: held,
    entry: Number(isEntry),
    rootChange: change(barLength) + change(Math.ceil(barLength / 2)) / 2,
    rootHeld: likeness(roots, span(0, barLength)),
    tonic: Number(pattern.get(0) === tonic),
    // A fill ends a bar: the beat before differs from the same beat of earlier bars, and this beat does not.
    riffResumes: beatAt(-barLength - 1) === SILENCE ? NaN : variation(-1) * (1 - variation(0)),
  };
}

/** How much the part repeats itself, from 0 to 1, at the phrase length where it does so most. */
function repetitionOf(beats: ReadonlyMap<number, Beat>, barLength: number): number {
  const struck = [...beats].filter(([, { pattern }]) => pattern.size > 0);
  const likenessAt = (bars: number): number => {
    const pairs = struck.filter(([count]) => count - bars * barLength >= struck[0][0]);
    return (
      mean(pairs.map(([count, beat]) => 1 - difference(beat, beats.get(count - bars * barLength) ?? SILENCE))) || 0
    );
  };
  return Math.max(...PHRASE_LENGTHS.map(likenessAt));
}

/** The weighted sum of the cues at each beat. A cue that is `NaN` is replaced by its average. */
function scoresOf(beats: ReadonlyMap<number, Beat>, barLength: number, tonic: number): Map<number, number> {
  const counts = [...beats.keys()];
  const cues = counts.map((count) => cuesAt((offset) => beats.get(count + offset) ?? SILENCE, barLength, tonic));
  const columns = (Object.keys(WEIGHTS) as Cue[]).map((name) => {
    const values = cues.map((each) => WEIGHTS[name] * each[name]);
    const average = mean(values.filter((value) => !Number.isNaN(value))) || 0;
    return values.map((value) => (Number.isNaN(value) ? average : value));
  });
  return new Map(counts.map((count, i) => [count, sum(columns.map((column) => column[i]))]));
}

/**
 * Takes the beats to lie where `placeOf` is a whole number. Returns the number of the best downbeat, its cost, of which
 * lower is better, and how many of the beats have an attack.
 */
function bestDownbeat(
  notes: readonly Note[],
  placeOf: (time: Seconds) => number,
  barLength: number,
): Record<'count' | 'cost' | 'struck', number> {
  const beats = beatsOf(notes, placeOf);
  const scores = scoresOf(beats, barLength, tonicOf(estimateKey(notes)));
  const errors = MARGIN.errors + MARGIN.unrepeated * (1 - repetitionOf(beats, barLength)) ** 2;
  const bars = scores.size / barLength;
  const phases = groupBy(scores, ([count]) => modulo(count, barLength));
  const first = Math.ceil(placeOf(notes[0].onset) - ON_THE_BEAT);
  const last = notes[notes.length - 1];
  const endings = [placeOf(last.onset), Math.ceil(placeOf(last.offset) - ON_THE_BEAT)];
  const evidenceFor = (downbeat: number): { level: number; variance: number } => {
    const own = (phases.get(modulo(downbeat, barLength)) ?? [[0, 0]]).map(([, score]) => score);
    const endsThere = endings.some((place) => modulo(place - downbeat + ON_THE_BEAT, barLength) < 2 * ON_THE_BEAT);
    const average = mean(own);
    const spread = own.length > 1 ? sum(own.map((score) => (score - average) ** 2)) / (own.length - 1) : 1;
    return { level: average + (Number(endsThere) * ENDING_BONUS) / bars, variance: spread / own.length };
  };
  const usual = evidenceFor(first);
  const followsSilence = notes[0].onset > SILENT_START;
  const costOf = (downbeat: number): number => {
    const { level, variance } = evidenceFor(downbeat);
    const unusual = followsSilence && downbeat > first + 1 ? LONG_PICKUP_PENALTY / bars : 0;
    return unusual + (downbeat > first ? errors * Math.sqrt(variance + usual.variance) : 0) - level;
  };
  const count = minBy(range(first, first + barLength - 1), costOf);
  return { count, cost: costOf(count), struck: [...beats.values()].filter(({ held }) => held > 0).length };
}

/** The first downbeat from the first note on. The notes must be in order, and there must be some. */
export function firstDownbeat(notes: readonly Note[], map: TempoMap, meter: Meter): Quarters {
  const beat = beatTicks(meter) / QUARTER;
  const placeOf = (time: Seconds): number => positionAt(map, time) / beat;
  const bestWith = (shift: number): ReturnType<typeof bestDownbeat> =>
    bestDownbeat(notes, (time) => placeOf(time) - shift, barTicks(meter) / beatTicks(meter));
  const own = bestWith(0);
  // In even eighths the tempo search cannot tell beats from off-beats. If it has put the first note on an off-beat,
  // the other choice is tried too.
  const isFirstOffBeat = !isCompound(meter) && Math.abs(modulo(placeOf(notes[0].onset), 1) - 0.5) < ON_THE_BEAT;
  const other = isFirstOffBeat ? bestWith(0.5) : undefined;
  const isOtherBetter = other && other.struck >= EVEN_EIGHTHS_SHARE * own.struck && other.cost < own.cost;
  return beat * (isOtherBetter ? other.count + 0.5 : own.count);
}

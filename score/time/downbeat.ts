// Finds the beat that begins the bar, by what a listener goes by: accents, changes of root, and the riff's repetition.
import { chordsOf, type Note } from '../../music/note';
import { pitchClassOf } from '../../music/pitch';
import type { Quarters, Seconds } from '../../music/units';
import { groupBy, minBy, range } from '../../util/arrays';
import { clamp, modulo } from '../../util/math';
import { mean, sum } from '../../util/statistics';
import { estimateKey, tonicOf } from '../notation/key';
import { barTicks, beatTicks, isCompound, type Meter, QUARTER } from './meter';
import { positionAt, type TempoMap } from './tempo-map';

/** What the lowest line does in one beat. */
interface Beat {
  /** The pitch class that is struck in each quarter of it. */
  readonly pattern: Map<number, number>;
  /** How long each pitch class is heard as the root, in beats. */
  readonly roots: Float64Array;
  /** From the attack on the beat to the next, in beats; 0 if none is on it. */
  held: number;
  /** Whether that attack ends a rest. */
  isEntry: boolean;
}

/** An attack this near to a beat is on it. */
const ON_THE_BEAT = 0.12;
/** In beats. */
const LONGEST_HOLD = 3;
const REST = 0.9;
/** A note is let go this much early, and still heard at its full value. */
const RELEASE = 0.25;
/** A note may be the fifth of the root, and counts this much for that. */
const AS_A_FIFTH = 0.5;
/** In bars. */
const PHRASE_LENGTHS = [1, 2, 4, 8];
const SILENCE: Beat = emptyBeat();

/** Each cue is about 1 where it is plain, and is averaged over the bars. */
const WEIGHTS = { accent: 0.4, entry: 0.5, rootChange: 1, rootHeld: 1, tonic: 0.5, riffResumes: 1 };
/** A part that is cut at a bar line, or ends with a note on one, shows it only once. This is shared among its bars. */
const ENDING = 1.25;
/**
 * To overrule the first note, a beat must lead it by so many standard errors. In a line that never repeats the cues are
 * mostly chance, and it takes that many more.
 */
const LEAD = { errors: 0.4, unrepeated: 4 };

/** After silence, a player seldom comes in more than a beat before the bar. A recording that is cut may begin anywhere. */
const SILENT_START: Seconds = 0.25;
const LONG_PICKUP = 5;

/** Eighths are even if the off-beats have this share of the attacks that the beats have. */
const EVENLY_STRUCK = 0.85;

type Cue = keyof typeof WEIGHTS;

function emptyBeat(): Beat {
  return { pattern: new Map(), roots: new Float64Array(12), held: 0, isEntry: false };
}

/** By their count. Those of a long rest are missing. */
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
    const sounded = Math.min(length, placeOf(offset) - from + RELEASE);
    const isEntry = i > 0 && from - placeOf(line[i - 1].offset) >= REST;
    if (isOnBeat) Object.assign(beatAt(first), { held: sounded, isEntry });
    for (let count = first; count < from + length - ON_THE_BEAT; count++) {
      const share = Math.min(count + 1, from + length) - Math.max(count, from);
      beatAt(count).roots[pitchClassOf(pitch)] += share;
      beatAt(count).roots[pitchClassOf(pitch - 7)] += AS_A_FIFTH * share;
    }
  });
  return beats;
}

function rootsIn(beats: readonly Beat[]): Float64Array {
  const roots = new Float64Array(12);
  for (const beat of beats) for (let i = 0; i < 12; i++) roots[i] += beat.roots[i];
  return roots;
}

/** The cosine between two sets of roots; `NaN` if one is silent. */
function likeness(a: Float64Array, b: Float64Array): number {
  return sum(a.map((value, i) => value * b[i])) / (Math.hypot(...a) * Math.hypot(...b));
}

/** The share of their attacks in which two beats differ. */
function difference({ pattern: a }: Beat, { pattern: b }: Beat): number {
  const places = [...new Set([...a.keys(), ...b.keys()])];
  return places.filter((place) => a.get(place) !== b.get(place)).length / (places.length || 1);
}

/** How much each cue says that a bar begins with a beat; `NaN` where it cannot tell. */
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
    // A fill ends a bar, and the riff is taken up again with the next.
    riffResumes: beatAt(-barLength - 1) === SILENCE ? NaN : variation(-1) * (1 - variation(0)),
  };
}

/** How alike the beats are to those some bars before, at the best distance, from 0 to 1. */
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

/** The weighted sum of the cues at each beat. A cue that cannot tell counts as its average. */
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

/** The best downbeat if the beats lie where `placeOf` is whole, how doubtful it is, and how many of those beats are struck. */
function bestDownbeat(
  notes: readonly Note[],
  placeOf: (time: Seconds) => number,
  barLength: number,
): Record<'count' | 'doubt' | 'struck', number> {
  const beats = beatsOf(notes, placeOf);
  const scores = scoresOf(beats, barLength, tonicOf(estimateKey(notes)));
  const errors = LEAD.errors + LEAD.unrepeated * (1 - repetitionOf(beats, barLength)) ** 2;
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
    return { level: average + (Number(endsThere) * ENDING) / bars, variance: spread / own.length };
  };
  const usual = evidenceFor(first);
  const isPlayersOwnEntry = notes[0].onset > SILENT_START;
  const doubtOf = (downbeat: number): number => {
    const { level, variance } = evidenceFor(downbeat);
    const unusual = isPlayersOwnEntry && downbeat > first + 1 ? LONG_PICKUP / bars : 0;
    return unusual + (downbeat > first ? errors * Math.sqrt(variance + usual.variance) : 0) - level;
  };
  const count = minBy(range(first, first + barLength - 1), doubtOf);
  return { count, doubt: doubtOf(count), struck: [...beats.values()].filter(({ held }) => held > 0).length };
}

/** The first downbeat from the first note on. The notes must be in order, and there must be some. */
export function firstDownbeat(notes: readonly Note[], map: TempoMap, meter: Meter): Quarters {
  const beat = beatTicks(meter) / QUARTER;
  const placeOf = (time: Seconds): number => positionAt(map, time) / beat;
  const bestWith = (shift: number): ReturnType<typeof bestDownbeat> =>
    bestDownbeat(notes, (time) => placeOf(time) - shift, barTicks(meter) / beatTicks(meter));
  const own = bestWith(0);
  // The rhythm of even eighths cannot say which are the beats. If it has put the first note between two, the cues decide.
  const isFirstOffBeat = !isCompound(meter) && Math.abs(modulo(placeOf(notes[0].onset), 1) - 0.5) < ON_THE_BEAT;
  const other = isFirstOffBeat ? bestWith(0.5) : undefined;
  const isOtherBetter = other && other.struck >= EVENLY_STRUCK * own.struck && other.doubt < own.doubt;
  return beat * (isOtherBetter ? other.count + 0.5 : own.count);
}

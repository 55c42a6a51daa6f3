// Compares a take with a reference score.
import { chordsOf, inOrder, type Note, pitchedNotes } from '../music/note';
import type { Seconds } from '../music/units';
import { range } from '../util/arrays';
import { median } from '../util/statistics';
import type { Piece } from './piece';
import { quantise } from './time/quantise';

/** `wrong` is another pitch in the place of a reference note. `extra` has no expected note. */
export interface Difference {
  readonly kind: 'right' | 'wrong' | 'missing' | 'extra';
  readonly played?: Note;
  readonly expected?: Note;
  /** For a missing note: the one that should have been played, in the take's time. */
  readonly due?: Note;
  /** Where it lies in the take. */
  readonly time: Seconds;
}

export interface Comparison {
  readonly differences: readonly Difference[];
  readonly right: number;
  readonly wrong: number;
  readonly missing: number;
  readonly extra: number;
  /** Montorio's (2010) measures, from 0 to 1. */
  readonly precision: number;
  readonly recall: number;
  readonly fMeasure: number;
  /** Gao's measures: the shares of the reference's notes with the right pitch, written value, attack and release. */
  readonly noteAccuracy: number;
  readonly beatAccuracy: number;
  readonly onsetAccuracy: number;
  readonly offsetAccuracy: number;
}

type Pair = readonly [played: Note | undefined, expected: Note | undefined];

/** The alignment strays at most this many notes from an even pace, which keeps its time linear. */
const BAND = 300;
/** Costs of the alignment, against 1 for a note that is missing or extra. */
const WRONG_PITCH = 1.2;
const OUT_OF_TIME = 1;
const IN_TIME: Seconds = 0.05;
const NEIGHBOURS = 4;
const [BOTH, EXTRA, MISSING] = [0, 1, 2];

function sequenceOf(notes: readonly Note[]): Note[] {
  return chordsOf(notes).flatMap((chord) => chord.sort((a, b) => a.pitch - b.pitch));
}

/** The edit distance's cheapest path. */
function align(
  played: readonly Note[],
  expected: readonly Note[],
  costOf: (played: Note, expected: Note) => number,
): Pair[] {
  const pace = expected.length / Math.max(1, played.length);
  const reach = BAND + Math.ceil(pace);
  const firstOf = (row: number): number => Math.max(0, Math.round(row * pace) - reach);
  const moves: Uint8Array[] = [];
  let above = new Float64Array(0);
  for (let row = 0; row <= played.length; row++) {
    const first = firstOf(row);
    const costs = new Float64Array(Math.min(expected.length - first, 2 * reach) + 1);
    moves.push(new Uint8Array(costs.length));
    for (let i = 0, up = first - firstOf(row - 1); i < costs.length; i++, up++) {
      const both =
        up > 0 && up <= above.length ? above[up - 1] + costOf(played[row - 1], expected[first + i - 1]) : Infinity;
      const extra = up < above.length ? above[up] + 1 : Infinity;
      const missing = i > 0 ? costs[i - 1] + 1 : row > 0 ? Infinity : 0;
      costs[i] = Math.min(both, extra, missing);
      moves[row][i] = costs[i] === missing ? MISSING : costs[i] === extra ? EXTRA : BOTH;
    }
    above = costs;
  }
  const pairs: Pair[] = [];
  for (let row = played.length, column = expected.length; row > 0 || column > 0;) {
    const step = moves[row][column - firstOf(row)];
    pairs.push([step === MISSING ? undefined : played[--row], step === EXTRA ? undefined : expected[--column]]);
  }
  return pairs.reverse();
}

/** For each expected note, how the reference's time runs in the take there, judged by the right notes around it. */
function clocksOf(pairs: readonly Pair[]): Map<Note, (time: Seconds) => Seconds> {
  const anchors = pairs.flatMap(([played, expected]) =>
    played && played.pitch === expected?.pitch ? [[expected.onset, played.onset]] : [],
  );
  const clocks = new Map<Note, (time: Seconds) => Seconds>();
  let passed = 0;
  for (const [played, expected] of pairs) {
    if (!expected) continue;
    const near = anchors.slice(Math.max(0, passed - NEIGHBOURS), passed + NEIGHBOURS + 1);
    const paces = near.flatMap(([from, to], i) =>
      near
        .slice(0, i)
        .filter(([other]) => other < from)
        .map(([a, b]) => (to - b) / (from - a)),
    );
    const pace = median(paces) || 1;
    const shift = median(near.map(([from, to]) => to - pace * from)) || 0;
    clocks.set(expected, (time) => shift + pace * time);
    if (played?.pitch === expected.pitch) passed++;
  }
  return clocks;
}

/** The take may be at any tempo and start at any time: notes are matched by their order first, and then by their time. */
export function compare(take: Piece, reference: Piece): Comparison {
  const pieces = [take, reference].map((piece) => ({ ...piece, notes: pitchedNotes(piece.notes) }));
  const [played, expected] = pieces.map(({ notes }) => sequenceOf(notes));
  const pitchCost = (a: Note, b: Note): number => (a.pitch === b.pitch ? 0 : WRONG_PITCH);
  const clocks = clocksOf(align(played, expected, pitchCost));
  const due = (note: Note, time: Seconds = note.onset): Seconds => clocks.get(note)?.(time) ?? time;
  const pairs = align(
    played,
    expected,
    (a, b) => pitchCost(a, b) + OUT_OF_TIME * Math.min(1, Math.abs(a.onset - due(b)) / (4 * IN_TIME)),
  );

  const differences = pairs.flatMap(([a, b]): Difference[] => {
    if (a)
      return [{ kind: !b ? 'extra' : a.pitch === b.pitch ? 'right' : 'wrong', played: a, expected: b, time: a.onset }];
    if (!b) return [];
    const time = Math.max(0, due(b));
    return [
      {
        kind: 'missing',
        expected: b,
        time,
        due: { ...b, onset: time, offset: Math.max(time + IN_TIME, due(b, b.offset)) },
      },
    ];
  });
  const count = (kind: Difference['kind']): number => differences.filter((each) => each.kind === kind).length;
  const share = (part: number, whole: number): number =>
    whole > 0 ? part / whole : Number(played.length === expected.length);
  const matched = pairs.flatMap(([a, b]) => (a && b ? [[a, b]] : []));
  const accuracy = (isRight: (a: Note, b: Note) => boolean): number =>
    share(matched.filter(([a, b]) => isRight(a, b)).length, expected.length);

  // A take may be written in twice or half the values of its reference, and still be right.
  const [values, expectedValues] = pieces.map(
    (piece) => new Map(quantise(piece).map(({ played: note, start, end }) => [note, end - start])),
  );
  const beatAccuracies = range(-1, 1).map((octave) =>
    accuracy((a, b) => (values.get(a) ?? 0) * 2 ** octave === expectedValues.get(b)),
  );
  const right = count('right');
  return {
    differences,
    right,
    wrong: count('wrong'),
    missing: count('missing'),
    extra: count('extra'),
    precision: share(right, played.length),
    recall: share(right, expected.length),
    fMeasure: share(2 * right, played.length + expected.length),
    noteAccuracy: share(right, expected.length),
    beatAccuracy: Math.max(...beatAccuracies),
    onsetAccuracy: accuracy((a, b) => Math.abs(a.onset - due(b)) <= IN_TIME),
    offsetAccuracy: accuracy(
      (a, b) => Math.abs(a.offset - due(b, b.offset)) <= Math.max(IN_TIME, 0.2 * (a.offset - a.onset)),
    ),
  };
}

export type Colours = ReadonlyMap<Note, string>;

export const DIFFERENCE_COLOURS = { wrong: '#D92B2B', missing: '#1F6FE0', extra: '#B86A00' };

/** The take with the notes that it lacks put in, so that they too can be shown. */
export function withMissingNotes(take: Piece, { differences }: Comparison): Piece {
  return { ...take, notes: inOrder([...take.notes, ...differences.flatMap(({ due }) => due ?? [])]) };
}

export function coloursOf({ differences }: Comparison): Colours {
  return new Map(
    differences.flatMap(({ kind, played, due }) => {
      const note = played ?? due;
      return kind !== 'right' && note ? [[note, DIFFERENCE_COLOURS[kind]] as const] : [];
    }),
  );
}

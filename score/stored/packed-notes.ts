// Notes as columns of packed numbers. Each is stored as its difference from what is expected, which is mostly near 0.
import { MOST_NOTES } from '../../music/limits';
import { CURVE_STEP, type Note, USUAL_VELOCITY } from '../../music/note';
import type { Seconds } from '../../music/units';
import { firstIndexWhere, groupBy, minBy } from '../../util/arrays';
import type { Attempt, Field } from '../../util/field';
import { differences, packIntegers, runningSums, unpackIntegers } from '../../util/integers';
import { sum } from '../../util/statistics';
import { packMarks, unpackMarks } from './packed-marks';

/** Times are kept to 0.1 ms. */
const TICKS_PER_SECOND = 10_000;
const TICKS_PER_CURVE_STEP = CURVE_STEP * TICKS_PER_SECOND;
/** Two hours of four voices, several times over. */
const MOST_CURVE_POINTS = 8_000_000;
/** Stands for no original, no voice and no curve. */
const NONE = -1;

const COLUMNS = ['original', 'gap', 'length', 'pitch', 'velocity', 'voice', 'curveLength', 'marks', 'string'] as const;
type Row = Record<(typeof COLUMNS)[number], number>;

/** A column that is all zeros is left out. */
export type PackedNotes = { count: number; curves?: string } & Partial<Record<keyof Row, string>>;

/** These columns hold each row's difference from the row before. */
const RUNNING: readonly (keyof Row)[] = ['original', 'voice'];

function ticksIn(time: Seconds): number {
  return Math.round(time * TICKS_PER_SECOND);
}

function usualCurveLength(ticks: number): number {
  return Math.floor(ticks / TICKS_PER_CURVE_STEP) + 1;
}

/** Finds the note that an edited one was made from: the nearest in time that has the same curve and velocity. */
function originalFinder(originals: readonly Note[]): (note: Note) => number {
  const keyOf = ({ velocity, curve }: Note): string => `${velocity} ${JSON.stringify(curve)}`;
  const alike = groupBy(originals.keys(), (i) => keyOf(originals[i]));
  return (note) => {
    const indices = alike.get(keyOf(note));
    if (!indices) return NONE;
    const next = firstIndexWhere(indices, (i) => originals[i].onset >= note.onset);
    return minBy(indices.slice(Math.max(0, next - 1), next + 1), (i) => Math.abs(originals[i].onset - note.onset));
  };
}

/** What a row's numbers are counted from: the note's original if it has one, and otherwise the note before. */
function expected(
  original: Note | undefined,
  previous: Note | undefined,
): Record<'onset' | 'length' | 'pitch' | 'velocity', number> {
  const { pitch = 0, velocity = 0 } = original ?? previous ?? {};
  const onset = ticksIn(original?.onset ?? previous?.offset ?? 0);
  return { onset, length: original ? ticksIn(original.offset) - onset : 0, pitch, velocity };
}

/** Curves must be in whole cents. `originals`, in order, are notes that these may be edited copies of. */
export function packNotes(notes: readonly Note[], originals: readonly Note[] = []): PackedNotes {
  if (notes.length === 0) return { count: 0 };
  const findOriginal = originalFinder(originals);
  const curves: number[][] = [];
  const rows = notes.map((note, i): Row => {
    const original = findOriginal(note);
    const base = expected(originals[original], notes[i - 1]);
    const length = ticksIn(note.offset) - ticksIn(note.onset);
    if (original === NONE && note.curve) curves.push(differences(note.curve));
    return {
      original: original - NONE,
      gap: ticksIn(note.onset) - base.onset,
      length: length - base.length,
      pitch: note.pitch - base.pitch,
      velocity: note.velocity - base.velocity,
      voice: (note.voice ?? NONE) - NONE,
      curveLength: original === NONE ? (note.curve?.length ?? NONE) - usualCurveLength(length) : 0,
      marks: packMarks(note),
      string: note.string ?? 0,
    };
  });
  const packed: PackedNotes = { count: notes.length };
  for (const name of COLUMNS) {
    const values = rows.map((row) => row[name]);
    if (values.some((value) => value !== 0))
      packed[name] = packIntegers(RUNNING.includes(name) ? differences(values) : values);
  }
  if (curves.some(({ length }) => length > 0)) packed.curves = packIntegers(curves.flat());
  return packed;
}

function unpackCurves(field: Field, lengths: readonly number[]): (number[] | undefined)[] {
  const pointCount = sum(lengths.map((points) => Math.max(0, points)));
  if (!(pointCount <= MOST_CURVE_POINTS)) field.get('curveLength').refuse('lengths of curves: it is damaged');
  const steps = pointCount > 0 ? unpackIntegers(field.get('curves'), pointCount) : [];
  let used = 0;
  return lengths.map((points) => (points < 0 ? undefined : runningSums(steps.slice(used, (used += points)))));
}

/** The notes are not yet checked against their ranges. A damaged column costs only itself, unless it holds times or pitches. */
export function unpackNotes(field: Field, attempt: Attempt, originals: readonly Note[] = []): Note[] {
  const count = field.get('count').integer(0, MOST_NOTES);
  const zeros = new Array<number>(count).fill(0);
  const column = (name: keyof Row): number[] => {
    const values = field.get(name).isMissing ? zeros : unpackIntegers(field.get(name), count);
    return RUNNING.includes(name) ? runningSums(values) : values;
  };
  const [original, gap, length, pitch] = (['original', 'gap', 'length', 'pitch'] as const).map(column);
  if (original.some((number) => number < 0 || number > originals.length)) field.refuse('packed notes: it is damaged');
  const velocity = attempt(() => column('velocity'));
  const [voice, marks, string] = (['voice', 'marks', 'string'] as const).map(
    (name) => attempt(() => column(name)) ?? zeros,
  );
  const curves = attempt(() =>
    unpackCurves(
      field,
      column('curveLength').map((points, i) => (original[i] > 0 ? NONE : points + usualCurveLength(length[i]))),
    ),
  );

  const notes: Note[] = [];
  for (let i = 0; i < count; i++) {
    const source: Note | undefined = originals[original[i] + NONE];
    const base = expected(source, notes.at(-1));
    const onset = base.onset + gap[i];
    const curve = curves?.[i] ?? source?.curve;
    notes.push({
      onset: onset / TICKS_PER_SECOND,
      offset: (onset + base.length + length[i]) / TICKS_PER_SECOND,
      pitch: base.pitch + pitch[i],
      velocity: velocity ? base.velocity + velocity[i] : (source?.velocity ?? USUAL_VELOCITY),
      ...(voice[i] !== 0 && { voice: voice[i] + NONE }),
      ...(string[i] !== 0 && { string: string[i] }),
      ...(curve && { curve }),
      ...unpackMarks(marks[i]),
    });
  }
  return notes;
}

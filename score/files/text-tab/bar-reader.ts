// The bars of a system of text tab, as they are written.
import { checkCount, MOST_BARS } from '../../../music/limits';
import { firstIndexWhere, groupBy, indexOfLargest, range } from '../../../util/arrays';
import { clamp } from '../../../util/math';
import { largest } from '../../../util/statistics';
import { barTicks, type Meter, QUARTER, SIXTEENTH, type Ticks } from '../../time/meter';
import type { TextInBar } from '../part-texts';
import { type Fret, fretsIn } from './frets';
import { lengthOf, type Step, stepsOfSpacing, stepsOfValues, TICKS_PER_CHARACTER } from './rhythm';
import type { System } from './systems';
import { timesIn, wordsIn } from './words';

/** Strings count from 1, the highest. */
export type FretOnString = Fret & { readonly string: number };

export interface TabBar {
  readonly steps: readonly (Step & { readonly frets: readonly FretOnString[] })[];
  /** It has notes, and no values that fit them. */
  readonly isSpaced: boolean;
  readonly texts: readonly TextInBar[];
  readonly opensRepeat: boolean;
  readonly closesRepeat: boolean;
  /** How often its repeat is played, if that is stated. */
  readonly times?: number;
  /** The passes of an ending that begins here. */
  readonly passes?: readonly number[];
}

/** One string's row between two bar lines. */
interface Cell {
  readonly column: number;
  readonly text: string;
}

/** What is written for one bar. Columns count from its bar line. */
interface Passage {
  readonly rows: readonly string[];
  readonly values: string;
  readonly words: ReturnType<typeof wordsIn>;
  readonly followsBarLine: boolean;
}

/** What follows the last bar line is a bar only if it runs on from it. */
function cellsOf(row: string): Cell[] {
  return [...row.matchAll(/[^|\s][^|]*/g)]
    .map(({ 0: text, index }) => ({ column: index, text }))
    .filter(({ column, text }) => {
      const runsOn = row[column - 1] === '|' || !row.includes('|');
      return row[column + text.length] === '|' || (runsOn && text.includes('-'));
    });
}

/** Which of the bars or steps a column falls in. The first also takes all before it. */
function indexAt(spans: readonly { readonly column: number }[], column: number): number {
  return Math.max(0, firstIndexWhere(spans, (span) => span.column > column) - 1);
}

function passagesOf({ strings, values, words }: System): Passage[] {
  const cells = strings.map(({ row }) => cellsOf(row));
  const guide = indexOfLargest(cells.map(({ length }) => length));
  const starts = cells[guide].map(({ column }) => column);
  const wordsByBar = groupBy(words.flatMap(wordsIn), ({ column }) => indexAt(cells[guide], column));
  return starts.map((start, bar) => ({
    rows: cells.map((row) => row.at(bar)?.text ?? ''),
    values: values.slice(start, starts.at(bar + 1)),
    words: (wordsByBar.get(bar) ?? []).map((word) => ({ ...word, column: word.column - start })),
    followsBarLine: strings[guide].row[start - 1] === '|',
  }));
}

/** A single digit may stand over the second digit of a fret on another string. */
function columnsOf(frets: readonly Fret[]): number[] {
  const wide = new Set(frets.filter(({ fret = 0 }) => fret > 9).map(({ column }) => column));
  const columns = new Set(frets.map(({ column }) => column - Number(wide.has(column - 1))));
  return [...columns].sort((a, b) => a - b);
}

/** Values that no longer fit their bar or its frets, as after an edit, are passed over. */
function writtenSteps(
  values: string,
  frets: readonly FretOnString[],
  full: Ticks,
  isPickup: boolean,
): Step[] | undefined {
  const steps = stepsOfValues(values);
  const length = lengthOf(steps);
  const places = new Set(frets.map(({ column, string }) => `${string} ${indexAt(steps, column)}`));
  return places.size === frets.length && (length === full || (isPickup && length > 0 && length < full))
    ? steps
    : undefined;
}

/** A multi-bar rest gives several. */
function barsOf({ rows, values, words, followsBarLine }: Passage, meter: Meter, isPickup: boolean): TabBar[] {
  const frets = rows.flatMap((row, i) => fretsIn(row).map((fret) => ({ ...fret, string: i + 1 })));
  const [full, width] = [barTicks(meter), largest(rows.map(({ length }) => length))];
  const drawn = clamp(SIXTEENTH * Math.round((TICKS_PER_CHARACTER * (width - 1)) / SIXTEENTH), SIXTEENTH, full);
  const written = writtenSteps(values, frets, full, isPickup);
  const steps = written ?? stepsOfSpacing(columnsOf(frets), width, isPickup ? drawn : full);
  const byStep = groupBy(frets, ({ column }) => indexAt(steps, column));
  const count = words.find((word) => word.kind === 'rest')?.count ?? 1;
  checkCount(count, MOST_BARS, 'bars');
  const bar: TabBar = {
    steps: steps.map((step, i) => ({ ...step, frets: byStep.get(i) ?? [] })),
    isSpaced: !written && frets.length > 0,
    // A chord's name is often typed a column early.
    texts: words.flatMap((word) =>
      'text' in word
        ? { kind: word.kind, text: word.text, start: steps[indexAt(steps, word.column + 1)].start / QUARTER }
        : [],
    ),
    opensRepeat: followsBarLine && rows.some((row) => /^[:*o]/.test(row)),
    closesRepeat: rows.some((row) => /[:*o]$/.test(row)),
    times: words.find((word) => word.kind === 'times')?.count,
    passes: words.find((word) => word.kind === 'ending')?.passes,
  };
  if (count < 2 || frets.length > 0) return [bar];
  const later = { ...bar, texts: [], opensRepeat: false, passes: undefined };
  return range(1, count).map((i) => ({ ...(i === 1 ? bar : later), closesRepeat: bar.closesRepeat && i === count }));
}

/** A count such as `x4` at the end of a line with no repeat signs repeats the line. */
export function barsIn(system: System, meter: Meter, hasPickup: boolean): TabBar[] {
  const bars: TabBar[] = [];
  for (const passage of passagesOf(system)) {
    for (const bar of barsOf(passage, meter, hasPickup && bars.length === 0)) bars.push(bar);
    checkCount(bars.length, MOST_BARS, 'bars');
  }
  const last = bars.at(-1);
  const margins = system.strings.map(({ row }) => row.slice(row.lastIndexOf('|') + 1).trim());
  const times = margins.map(timesIn).find(Boolean) ?? last?.times;
  if (!last || times === undefined) return bars;
  bars[bars.length - 1] = { ...last, closesRepeat: true, times };
  return last.closesRepeat ? bars : bars.with(0, { ...bars[0], opensRepeat: true });
}

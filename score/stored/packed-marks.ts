// A note's marks as one whole number, which is 0 for a plain note.
import {
  BEND_STEP,
  type Marks,
  marksOf,
  SLIDE_DIRECTIONS,
  TECHNIQUES,
  WIDEST_WRITTEN_BEND,
} from '../../music/techniques';
import { range } from '../../util/arrays';

/** Each mark is a digit, the lowest first: 0 for none, or its value's place from 1. Stored states rely on this order. */
const DIGITS: readonly (readonly [keyof Marks, readonly unknown[]])[] = [
  ['doubtful', [true]],
  ['technique', TECHNIQUES],
  ['dead', [true]],
  ['slideOff', SLIDE_DIRECTIONS],
  ['vibrato', [true]],
  ['bendRelease', [true]],
  ['bend', range(1, WIDEST_WRITTEN_BEND / BEND_STEP).map((steps) => steps * BEND_STEP)],
  ['slideIn', SLIDE_DIRECTIONS],
  ['staccato', [true]],
];

export function packMarks(marks: Marks): number {
  return DIGITS.reduceRight((rest, [name, values]) => rest * (values.length + 1) + values.indexOf(marks[name]) + 1, 0);
}

export function unpackMarks(packed: number): Marks {
  let rest = packed;
  const entries = DIGITS.map(([name, values]) => {
    const digit = rest % (values.length + 1);
    rest = (rest - digit) / (values.length + 1);
    return [name, values[digit - 1]];
  });
  return marksOf(Object.fromEntries(entries) as Marks);
}

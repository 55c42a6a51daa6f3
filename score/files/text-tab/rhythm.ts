// The rhythm of a bar of text tab: a row of note values under the frets, or else only their spacing.
import { range } from '../../../util/arrays';
import { clamp } from '../../../util/math';
import { sum } from '../../../util/statistics';
import type { Bar } from '../../notation/sheet';
import { type Value, valuesOf } from '../../notation/values';
import { barTicks, beatTicks, EIGHTH, SIXTEENTH, type Ticks, WHOLE } from '../../time/meter';

/** A column of a bar. One that has no fret is a rest, unless it is tied to the one before. */
export interface Step {
  readonly column: number;
  readonly start: Ticks;
  readonly length: Ticks;
  readonly isTied: boolean;
}

/** A quarter note is six characters wide, unless its frets need more. */
export const TICKS_PER_CHARACTER: Ticks = 16;
export const RHYTHM_LEGEND =
  'W H Q E S T X  whole, half, quarter, 8th, 16th, 32nd, 64th\nQ. dotted, E3 triplet, _Q tied; with no fret, a rest';

const LETTERS = 'WHQESTX';
const VALUE = /(_?)([WHQESTX])([.3]?)/g;

/** The voices of a bar as one row of values, which is also divided where words stand. */
export function valuesIn({ lines, texts, skipped, meter }: Bar): (Value & { readonly isTied: boolean })[] {
  const signs = lines.flatMap((line) => line.signs);
  const sounding = signs.filter(({ heads }) => heads.length > 0);
  const triplets = new Set(
    signs.filter(({ isTriplet }) => isTriplet).map(({ start }) => Math.floor(start / beatTicks(meter))),
  );
  const cuts = [...new Set([skipped, ...[...signs, ...texts].map(({ start }) => start)])].sort((a, b) => a - b);
  return cuts
    .flatMap((start, i) => valuesOf(start, cuts.at(i + 1) ?? barTicks(meter), false, meter, triplets))
    .map((value) => {
      const held = sounding.filter(({ start, length }) => start <= value.start && value.start < start + length);
      return { ...value, isTied: held.length > 0 && held.every((sign) => sign.isTiedBack || sign.start < value.start) };
    });
}

/** The first character stands before the note's place. */
export function valueText({ denominator, isDotted, isTriplet, isTied }: Value & { readonly isTied: boolean }): string {
  return `${isTied ? '_' : ' '}${LETTERS[Math.log2(denominator)]}${isDotted ? '.' : isTriplet ? '3' : ''}`;
}

export function isValueRow(line: string): boolean {
  return line.trim() !== '' && line.replace(VALUE, '').trim() === '';
}

export function stepsOfValues(row: string): Step[] {
  let end = 0;
  return [...row.matchAll(VALUE)].map(({ index, 1: tie, 2: letter, 3: mark }) => {
    const length = (WHOLE / 2 ** LETTERS.indexOf(letter)) * (mark === '.' ? 3 / 2 : mark === '3' ? 2 / 3 : 1);
    return { column: index + tie.length, start: (end += length) - length, length, isTied: tie !== '' };
  });
}

export function lengthOf(steps: readonly Step[]): Ticks {
  return sum(steps.map(({ length }) => length));
}

/**
 * Spreads the columns that have frets, which must be in order, over a bar of `width` characters: on eighths if they
 * fit, or else on sixteenths. More notes than a bar has sixteenths take several bars.
 */
export function stepsOfSpacing(columns: readonly number[], width: number, bar: Ticks): Step[] {
  const length = bar * Math.max(1, Math.ceil((columns.length * SIXTEENTH) / bar));
  // A dash or two after the bar line is a margin, and no rest.
  const margin = columns[0] <= 2 ? columns[0] : 1;
  const character = length / Math.max(1, width - margin);
  const places = columns.map((column) => character * (column - margin));
  const snapped = (grid: Ticks): Ticks[] => places.map((place) => grid * Math.round(place / grid));
  const fits = (start: Ticks, i: number, starts: Ticks[]): boolean =>
    start !== starts[i - 1] && start < length && Math.abs(start - places[i]) <= character;
  const starts = snapped(snapped(EIGHTH).every(fits) ? EIGHTH : SIXTEENTH);
  for (const i of starts.keys())
    starts[i] = clamp(
      starts[i],
      i > 0 ? starts[i - 1] + SIXTEENTH : 0,
      Math.max(0, length - (starts.length - i) * SIXTEENTH),
    );
  const struck = starts.map((start, i) => ({
    column: columns[i],
    start,
    length: (starts.at(i + 1) ?? length) - start,
    isTied: false,
  }));
  // Words may stand over the rest before the first note.
  const lead = starts.at(0) ?? length;
  const rests = range(0, Math.ceil(lead / EIGHTH) - 1).map((i) => ({
    column: Math.min(Math.floor((i * EIGHTH) / character) + margin, (columns.at(0) ?? Infinity) - 1),
    start: i * EIGHTH,
    length: Math.min(EIGHTH, lead - i * EIGHTH),
    isTied: false,
  }));
  return [...rests, ...struck];
}

// Where the words of a chart are written: a section at a bar line, and any other at a note or on an eighth.
import type { Seconds } from '../../music/units';
import { firstIndexWhere, minBy } from '../../util/arrays';
import { placeOf } from '../grid';
import type { Piece } from '../piece';
import { type ChartText, type TextKind, tidied } from '../texts';
import { barContaining, signaturesOf } from '../time/bars';
import { beatTicks, EIGHTH, QUARTER, type Ticks } from '../time/meter';
import type { WrittenNote } from '../time/quantise';

export interface WrittenText extends Omit<ChartText, 'time'> {
  readonly start: Ticks;
}

const AT_A_NOTE: Seconds = 0.06;

/** From the first downbeat. `written` must be in order. */
export function placeOfText(piece: Piece, written: readonly WrittenNote[], time: Seconds, kind: TextKind): Ticks {
  const place = QUARTER * placeOf(piece, time);
  const near = written.slice(
    ...[place - QUARTER, place + QUARTER].map((edge) => firstIndexWhere(written, ({ start }) => start >= edge)),
  );
  const distanceOf = ({ played }: WrittenNote): Seconds => Math.abs(played.onset - time);
  const note = near.length > 0 ? minBy(near, distanceOf) : undefined;
  const { start: barStart, meter } = barContaining(signaturesOf(piece), place);
  const step = near.some(({ start, end }) => start % 3 !== 0 || end % 3 !== 0) ? beatTicks(meter) : EIGHTH;
  const start =
    note && distanceOf(note) < AT_A_NOTE ? note.start : barStart + step * Math.round((place - barStart) / step);
  // A section that is entered with a pushed note begins at the bar line after it.
  return kind === 'section' ? barContaining(signaturesOf(piece), start + EIGHTH).start : start;
}

/** Those of a kind that come to one place are joined. */
export function writtenTexts(piece: Piece, written: readonly WrittenNote[], earliest: Ticks): WrittenText[] {
  const places = new Map<string, WrittenText>();
  for (const { time, kind, text } of tidied(piece.texts ?? []) ?? []) {
    const start = Math.max(earliest, placeOfText(piece, written, time, kind));
    const before = places.get(`${kind} ${start}`);
    places.set(`${kind} ${start}`, { start, kind, text: before ? `${before.text} ${text}` : text });
  }
  return [...places.values()].sort((a, b) => a.start - b.start);
}

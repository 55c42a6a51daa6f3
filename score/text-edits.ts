// Typing the words of a chart.
import type { Seconds } from '../music/units';
import { rounded } from '../util/math';
import { cachedFingeringOf } from './fingering';
import { timeOf } from './grid';
import { placeOfText } from './notation/text-places';
import type { Piece } from './piece';
import type { ChartText, TextKind } from './texts';
import { barContaining, signaturesOf } from './time/bars';
import { barTicks, QUARTER, type Ticks } from './time/meter';

function placeFor(piece: Piece, time: Seconds, kind: TextKind): Ticks {
  return placeOfText(piece, cachedFingeringOf(piece).written, time, kind);
}

function textsAt(piece: Piece, time: Seconds, kind: TextKind): ChartText[] {
  const place = placeFor(piece, time, kind);
  return (piece.texts ?? []).filter((text) => text.kind === kind && placeFor(piece, text.time, kind) === place);
}

/** What is written where a text of this moment would be. */
export function textAt(piece: Piece, time: Seconds, kind: TextKind): string {
  return textsAt(piece, time, kind)
    .map(({ text }) => text)
    .join(' ');
}

/** All the piece's texts, with this one in place of any that stood there. An empty one only takes that out. */
export function withText(piece: Piece, { time, kind, text }: ChartText): ChartText[] {
  const old = textsAt(piece, time, kind);
  const placed = { time: timeOf(piece, placeFor(piece, time, kind) / QUARTER), kind, text };
  return [...(piece.texts ?? []).filter((each) => !old.includes(each)), placed];
}

/** Where typing goes on after a moment: at the next words of that kind in its bar, or else at the next bar line. */
export function nextTextTime(piece: Piece, time: Seconds, kind: TextKind): Seconds {
  const place = placeFor(piece, time, kind);
  const { start, meter } = barContaining(signaturesOf(piece), place);
  const places = (piece.texts ?? [])
    .filter((text) => text.kind === kind)
    .map((text) => placeFor(piece, text.time, kind));
  return timeOf(piece, Math.min(start + barTicks(meter), places.find((each) => each > place) ?? Infinity) / QUARTER);
}

/** Such as `bar 3, beat 2.5`. */
export function describePlace(piece: Piece, time: Seconds, kind: TextKind): string {
  const place = placeFor(piece, time, kind);
  const { bar, start, meter } = barContaining(signaturesOf(piece), place);
  const beat = 1 + ((place - start) * meter.beats) / barTicks(meter);
  return `${bar < 0 ? 'the pickup' : `bar ${bar + 1}`}${beat > 1 ? `, beat ${rounded(beat, 2)}` : ''}`;
}

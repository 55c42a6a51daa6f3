// How much room a score takes, and where its lines break. Lengths are in the units of the engraving.
import type { Colours } from '../../score/compare';
import type { Fingering } from '../../score/fingering';
import { type Head, layOutSheet, type Sheet } from '../../score/notation/sheet';
import type { Piece } from '../../score/piece';
import { largest, sum } from '../../util/statistics';
import type { Staves } from '../ports';

export interface Score {
  readonly piece: Piece;
  readonly sheet: Sheet;
  readonly colours: Colours;
  /** What is shown: the clefs of the staves, and how many strings the tab has. */
  readonly clefs: Sheet['clefs'];
  readonly strings: number;
}

/** A bar in its line. */
export interface PlacedBar {
  readonly index: number;
  readonly left: number;
  readonly width: number;
  readonly opensLine: boolean;
}

export const LINE_SPACING = 10;
export const TAB_SPACING = 13;
const STAFF_DISTANCE = 105;
/** From the top of a bar to the top line of its first staff. */
const HEADROOM = 62;
/** A tab alone has its stems under it. */
const STEM_ROOM = 58;
/** A last line is drawn out by no more than this. */
const LOOSEST_LAST_LINE = 1.3;

export function scoreOf(piece: Piece, colours: Colours, staves: Staves, fingering?: Fingering): Score {
  const sheet = layOutSheet(piece, fingering);
  const { length } = piece.instrument.strings;
  return {
    piece,
    sheet,
    colours,
    clefs: staves === 'tab' && length > 0 ? [] : sheet.clefs,
    strings: staves === 'staff' ? 0 : length,
  };
}

export function topLineOf(staff: number): number {
  return HEADROOM + staff * STAFF_DISTANCE;
}

export function tabTopOf({ clefs }: Score): number {
  return topLineOf(clefs.length) - (clefs.length > 0 ? 10 : 4);
}

export function heightOf(score: Score): number {
  const { clefs, strings } = score;
  if (strings === 0) return topLineOf(clefs.length) - 25;
  return tabTopOf(score) + TAB_SPACING * (strings - 1) + (clefs.length > 0 ? 14 : STEM_ROOM);
}

/** What a head's lines need, beyond the usual room. */
function roomBeside({ leftBy, played: { bend, bendRelease, slideIn, slideOff } }: Head): number {
  const after = bend ? (bendRelease ? 16 : 8) : leftBy?.technique === 'slide' || slideOff ? 6 : 0;
  return after + (slideIn ? 6 : 0);
}

/** What clefs and signatures take at the start of a bar. */
function openingOf({ sheet: { bars }, clefs }: Score, index: number, opensLine: boolean): number {
  const { key, statesKey, statesMeter } = bars[index];
  if (clefs.length === 0) return opensLine ? 24 : 0;
  const cancelled = statesKey && index > 0 ? Math.abs(bars[index - 1].key.fifths) : 0;
  const accidentals = opensLine || statesKey ? Math.abs(key.fifths) + cancelled : 0;
  return (opensLine ? 40 : 0) + 11 * accidentals + (statesMeter ? 30 : 0);
}

/** A bar is as wide as its moments need. */
function widthOf(score: Score, index: number, opensLine: boolean): number {
  const signs = score.sheet.bars[index].lines.flatMap((line) => line.signs);
  const accidentals = signs.filter(({ heads }) => heads.some(({ hasAccidental }) => hasAccidental)).length;
  const room = sum(signs.map(({ heads }) => largest(heads.map(roomBeside), 0)));
  const moments = new Set(signs.map(({ start }) => start)).size;
  return openingOf(score, index, opensLine) + Math.max(110, 44 + 25 * moments + 11 * accidentals + 2 * room);
}

/** The score's lines, each drawn out to `lineWidth`. If that is infinite there is one, at its natural width. */
export function breakLines(score: Score, lineWidth: number): PlacedBar[][] {
  const lines: { index: number; width: number }[][] = [];
  let room = -1;
  for (const index of score.sheet.bars.keys()) {
    const within = widthOf(score, index, false);
    const opensLine = within > room;
    const width = opensLine ? widthOf(score, index, true) : within;
    if (opensLine) lines.push([]);
    lines[lines.length - 1].push({ index, width });
    room = (opensLine ? lineWidth : room) - width;
  }
  return lines.map((line, row) => {
    const full = lineWidth / sum(line.map(({ width }) => width));
    const stretch = lineWidth === Infinity ? 1 : Math.min(full, row === lines.length - 1 ? LOOSEST_LAST_LINE : full);
    let edge = 0;
    return line.map(({ index, width }, i): PlacedBar => {
      const left = Math.round(edge);
      edge += stretch * width;
      return { index, left, width: Math.round(edge) - left, opensLine: i === 0 };
    });
  });
}

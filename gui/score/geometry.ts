// How much room a score takes, and where its lines break. Lengths are in the units of the engraving.
import type { Colours } from '../../score/compare';
import type { Fingering } from '../../score/fingering';
import { type Chart, type ChartBar, layOutChart } from '../../score/notation/chart';
import { type Head, layOutSheet } from '../../score/notation/sheet';
import type { Piece } from '../../score/piece';
import { largest, sum } from '../../util/statistics';
import type { Staves } from '../ports';

export interface Score {
  readonly piece: Piece;
  readonly sheet: Chart;
  readonly colours: Colours;
  /** What is shown: the clefs of the staves, and how many strings the tab has. */
  readonly clefs: Chart['clefs'];
  readonly strings: number;
  /** The baselines of the rows over the staff. Endings lie above both. */
  readonly rows: Record<'marks' | 'chords', number>;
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
/** A row that a score has no use for takes no room. */
const ROWS = { first: 30, endings: 16, chords: 21 };
/** From the lowest row to the top line of the first staff. */
const HEADROOM = 32;
const CHARACTER = 8.5;
/** A word that is longer runs on over the next bar. */
const WIDEST_WORDS = 260;
const REPEAT_SIGN = 18;
/** On paper, a line has so many bars if they fit at this share of their widths. */
const PHRASE = 4;
const TIGHTEST = 0.8;
/** A tab alone has its stems under it. */
const STEM_ROOM = 58;
/** A last line is drawn out by no more than this. */
const LOOSEST_LAST_LINE = 1.3;

export function scoreOf(piece: Piece, colours: Colours, staves: Staves, fingering?: Fingering): Score {
  const sheet = layOutChart(piece, layOutSheet(piece, fingering));
  const marks = ROWS.first + ROWS.endings * Number(sheet.bars.some(({ ending }) => ending));
  const chords = marks + ROWS.chords * Number(piece.texts?.some(({ kind }) => kind === 'chord') ?? false);
  const { length } = piece.instrument.strings;
  return {
    piece,
    sheet,
    colours,
    clefs: staves === 'tab' && length > 0 ? [] : sheet.clefs,
    strings: staves === 'staff' ? 0 : length,
    rows: { marks, chords },
  };
}

export function topLineOf({ rows }: Score, staff: number): number {
  return rows.chords + HEADROOM + staff * STAFF_DISTANCE;
}

export function tabTopOf(score: Score): number {
  return topLineOf(score, score.clefs.length) - (score.clefs.length > 0 ? 10 : 4);
}

export function heightOf(score: Score): number {
  const { clefs, strings } = score;
  if (strings === 0) return topLineOf(score, clefs.length) - 25;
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

/** What its chords need, or its other words. */
function roomForWords({ texts, tempi, statesSwing }: ChartBar): number {
  const roomFor = (isChord: boolean): number =>
    sum(texts.filter(({ kind }) => (kind === 'chord') === isChord).map(({ text }) => CHARACTER * (text.length + 2)));
  const marks = roomFor(false) > 0 ? roomFor(false) + CHARACTER * 7 * (tempi.length + Number(statesSwing)) : 0;
  return Math.min(WIDEST_WORDS, Math.max(1.3 * roomFor(true), marks));
}

/** A bar is as wide as its moments need. */
function widthOf(score: Score, index: number, opensLine: boolean): number {
  const bar = score.sheet.bars[index];
  const signs = bar.lines.flatMap((line) => line.signs);
  const accidentals = signs.filter(({ heads }) => heads.some(({ hasAccidental }) => hasAccidental)).length;
  const room = sum(signs.map(({ heads }) => largest(heads.map(roomBeside), 0)));
  const moments = new Set(signs.map(({ start }) => start)).size;
  const repeatSigns = REPEAT_SIGN * [bar.opensRepeat, bar.times].filter(Boolean).length;
  const notes = Math.max(110, roomForWords(bar), 44 + 25 * moments + 11 * accidentals + 2 * room);
  return openingOf(score, index, opensLine) + repeatSigns + notes;
}

/** Each line is drawn out or pressed to `lineWidth`. One that `mayBeShort` is not drawn out far. */
function justified(score: Score, line: readonly number[], lineWidth: number, mayBeShort: boolean): PlacedBar[] {
  const widths = line.map((index, i) => widthOf(score, index, i === 0));
  const stretch =
    lineWidth === Infinity ? 1 : Math.min(lineWidth / sum(widths), mayBeShort ? LOOSEST_LAST_LINE : Infinity);
  let edge = 0;
  return line.map((index, i) => {
    const left = Math.round(edge);
    edge += stretch * widths[i];
    return { index, left, width: Math.round(edge) - left, opensLine: i === 0 };
  });
}

/** The score's lines, each as full as `lineWidth` allows. If that is infinite there is one, at its natural width. */
export function breakLines(score: Score, lineWidth: number): PlacedBar[][] {
  const lines: number[][] = [];
  let room = -1;
  for (const index of score.sheet.bars.keys()) {
    const opensLine = widthOf(score, index, false) > room;
    if (opensLine) lines.push([]);
    lines[lines.length - 1].push(index);
    room = (opensLine ? lineWidth : room) - widthOf(score, index, opensLine);
  }
  return lines.map((line, row) => justified(score, line, lineWidth, row === lines.length - 1));
}

/** Lines for a music stand: four bars to each, or as many as fit, and a new one for each section. A pickup comes on top. */
export function breakByPhrase(score: Score, lineWidth: number): PlacedBar[][] {
  const { bars } = score.sheet;
  const fullBarsIn = (line: readonly number[]): number => line.filter((index) => bars[index].skipped === 0).length;
  // A last bar is not left alone on a line.
  const fits = (line: readonly number[]): boolean =>
    fullBarsIn(line) <= PHRASE + Number(line.at(-1) === bars.length - 1) &&
    TIGHTEST * sum(line.map((index, i) => widthOf(score, index, i === 0))) <= lineWidth;
  const lines: number[][] = [];
  bars.forEach(({ texts }, index) => {
    const line = lines.at(-1);
    const opensSection = line && fullBarsIn(line) > 0 && texts.some(({ kind }) => kind === 'section');
    if (line && !opensSection && fits([...line, index])) line.push(index);
    else lines.push([index]);
  });
  const mayBeShort = (line: readonly number[], row: number): boolean =>
    line.length === 1 || (row === lines.length - 1 && line.length < PHRASE - 1);
  return lines.map((line, row) => justified(score, line, lineWidth, mayBeShort(line, row)));
}

import type { Pitch, Seconds } from '../../music/units';
import { pitchOnLine } from '../../score/notation/key';
import type { TextKind } from '../../score/texts';
import { QUARTER, type Ticks } from '../../score/time/meter';
import { swung, unswung } from '../../score/time/swing';
import { positionAt, timeAt } from '../../score/time/tempo-map';
import { firstIndexWhere } from '../../util/arrays';
import { clamp, interpolate } from '../../util/math';
import type { Size } from '../hooks';
import type { Point } from '../pointer';
import { type Box, type Rectangle, RULER, type Surface } from '../take/surface';
import type { EngravedBar } from './engraver';
import type { Engravings } from './engravings';
import {
  breakLines,
  heightOf,
  LINE_SPACING,
  type PlacedBar,
  type Score,
  TAB_SPACING,
  tabTopOf,
  topLineOf,
} from './geometry';

/** A bar with its corner, before scaling. */
export interface ShownBar extends PlacedBar {
  readonly top: number;
}

const MARGIN = 12;
const SCROLL_BAR = 12;
/** The top line of each clef, in steps of the scale from C0. */
const TOP_LINES = { treble: 38, bass: 26 };
/** The score wraps if two lines fit at a scale that can still be read. */
const SCALES = { wrapped: { least: 0.8, most: 1 }, single: { least: 0.5, most: 1.15 } };
const PIXELS_PER_SEMITONE = 4;
/** Below their baseline. */
const WORDS_REACH = 5;
const HEAD = { lead: 4, width: 22, height: 12 };

/** The score in lines like a page, or in a low window as one long line. A bar is engraved when it is first looked at. */
export class ScoreSurface implements Surface {
  readonly scale: number;
  readonly width: number;
  readonly height: number | undefined;
  readonly lineHeight: number;
  private readonly lines: ShownBar[][];
  private readonly bars: ShownBar[];
  /** The bars in the order in which they are played, each time with its start. */
  private readonly played: { readonly start: Ticks; readonly bar: ShownBar }[];
  private readonly engraved = new Map<ShownBar, EngravedBar>();

  constructor(
    private readonly score: Score,
    private readonly engravings: Engravings,
    size: Size,
  ) {
    const height = heightOf(score);
    const isWrapped = size.height >= 2 * SCALES.wrapped.least * height;
    const { least, most } = isWrapped ? SCALES.wrapped : SCALES.single;
    this.scale = clamp(isWrapped ? size.height / (3 * height) : (size.height - SCROLL_BAR) / height, least, most);
    const lineWidth = isWrapped ? Math.floor((size.width - SCROLL_BAR) / this.scale) - 2 * MARGIN : Infinity;
    this.lines = breakLines(score, lineWidth).map((line, row) =>
      line.map((bar) => ({ ...bar, left: MARGIN + bar.left, top: row * height })),
    );
    this.bars = this.lines.flat();
    this.played = this.bars
      .flatMap((bar) => score.sheet.bars[bar.index].starts.map((start) => ({ start, bar })))
      .sort((a, b) => a.start - b.start);
    const last = this.bars[this.bars.length - 1];
    this.lineHeight = isWrapped ? this.scale * height : size.height;
    this.width = isWrapped ? size.width : this.scale * (last.left + last.width + 100);
    this.height = isWrapped ? this.lines.length * this.lineHeight : undefined;
  }

  isEngraved(bar: ShownBar): boolean {
    return this.engraved.has(bar);
  }

  engravingOf(bar: ShownBar): EngravedBar {
    const engraving = this.engraved.get(bar) ?? this.engravings.of(this.score, bar);
    this.engraved.set(bar, engraving);
    return engraving;
  }

  barsIn({ x, y, width, height }: Rectangle): ShownBar[] {
    return this.lines
      .slice(this.rowAt(y), this.rowAt(y + height) + 1)
      .flatMap((line) => line.slice(this.columnAt(line, x), this.columnAt(line, x + width) + 1));
  }

  boxesIn(area: Rectangle): Box[] {
    const { scale } = this;
    return this.barsIn(area).flatMap((bar) =>
      this.engravingOf(bar).heads.map(({ line, sign, head, isFret, x, y }): Box => ({
        note: this.score.sheet.bars[bar.index].lines[line].signs[sign].heads[head].played,
        x: scale * (bar.left + x - HEAD.lead),
        y: scale * (bar.top + y - HEAD.height / 2),
        width: scale * HEAD.width,
        height: scale * HEAD.height,
        changes: isFret ? 'string' : 'pitch',
        pixelsPerStep: scale * (isFret ? TAB_SPACING : PIXELS_PER_SEMITONE),
      })),
    );
  }

  placeOf(time: Seconds): Rectangle {
    const { piece, sheet } = this.score;
    const played = Math.max(sheet.bars[0].start + sheet.bars[0].skipped, QUARTER * positionAt(piece.tempo, time));
    const { start, bar } = this.played[firstIndexWhere(this.played, (each) => each.start > played) - 1];
    const { swing } = sheet.bars[bar.index];
    const x = bar.left + interpolate(this.engravingOf(bar).anchors, unswung(played - start, swing));
    return {
      x: Math.min(this.width - SCROLL_BAR - 2, this.scale * x),
      y: this.scale * bar.top,
      width: 0,
      height: this.lineHeight,
    };
  }

  spansOf(from: Seconds, until: Seconds): Rectangle[] {
    // Between repeat signs, a later moment may stand earlier.
    const [first, last] = [this.placeOf(from), this.placeOf(until)].sort((a, b) => a.y - b.y || a.x - b.x);
    const [firstRow, lastRow] = [first, last].map(({ y }) => this.rowAt(y + 1));
    return this.lines.slice(firstRow, lastRow + 1).map((line, i) => {
      const end = line[line.length - 1];
      const left = i === 0 ? first.x : this.scale * MARGIN;
      const right = firstRow + i === lastRow ? last.x : this.scale * (end.left + end.width);
      return { x: left, y: this.scale * end.top, width: Math.max(0, right - left), height: this.lineHeight };
    });
  }

  timeAt(point: Point): Seconds {
    const bar = this.barAt(point);
    const { start, swing } = this.score.sheet.bars[bar.index];
    const places = this.engravingOf(bar).anchors.map(([place, x]) => [x, place] as const);
    const written = Math.max(places[0][1], interpolate(places, point.x / this.scale - bar.left));
    return timeAt(this.score.piece.tempo, (start + swung(written, swing)) / QUARTER);
  }

  /** The note of the key on the nearest line or space, or in the tab the nearest open string. */
  pitchAt(point: Point): Pitch {
    const { piece, sheet, clefs, strings } = this.score;
    const { lowest, highest, transposition } = piece.instrument;
    const bar = this.barAt(point);
    const y = point.y / this.scale - bar.top;
    const string = Math.round((y - tabTopOf(this.score)) / TAB_SPACING);
    if (strings > 0 && (string >= 0 || clefs.length === 0))
      return piece.instrument.strings[strings - 1 - clamp(string, 0, strings - 1)];
    const staff = Number(clefs.length > 1 && y > topLineOf(this.score, 1) - 3 * LINE_SPACING);
    const degree = TOP_LINES[clefs[staff]] - Math.round((2 * (y - topLineOf(this.score, staff))) / LINE_SPACING);
    return clamp(pitchOnLine(degree, sheet.bars[bar.index].key) + transposition, lowest, highest);
  }

  isInRuler({ y }: Point): boolean {
    return y - this.rowAt(y) * this.lineHeight < RULER;
  }

  /** The rows over the staff, where a double click begins to type. */
  textKindAt({ y }: Point): TextKind | undefined {
    const height = (y - this.rowAt(y) * this.lineHeight) / this.scale;
    const { marks, chords } = this.score.rows;
    if (height > chords + WORDS_REACH) return undefined;
    return chords > marks && height < marks + WORDS_REACH ? 'text' : 'chord';
  }

  private barAt({ x, y }: Point): ShownBar {
    const line = this.lines[this.rowAt(y)];
    return line[this.columnAt(line, x)];
  }

  private rowAt(y: number): number {
    return clamp(Math.floor(y / this.lineHeight), 0, this.lines.length - 1);
  }

  private columnAt(line: readonly ShownBar[], x: number): number {
    return Math.max(0, firstIndexWhere(line, ({ left }) => left * this.scale > x) - 1);
  }
}

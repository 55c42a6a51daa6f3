import type { Pitch, Seconds } from '../../music/units';
import { pitchOnLine } from '../../score/notation/key';
import { QUARTER } from '../../score/time/meter';
import { positionAt, timeAt } from '../../score/time/tempo-map';
import { firstIndexWhere, range } from '../../util/arrays';
import { clamp } from '../../util/math';
import type { Point } from '../pointer';
import type { Box, Surface } from '../take/surface';
import { engraveBar, type EngravedBar, LINE_SPACING, type Score, topLineOf, widthOf } from './engraver';

const MARGIN = 12;
/** The top line of each clef, in steps of the scale from C0. */
const TOP_LINES = { treble: 38, bass: 26 };

function interpolate(pairs: readonly (readonly [number, number])[], value: number): number {
  const next = clamp(
    firstIndexWhere(pairs, ([from]) => from > value),
    1,
    pairs.length - 1,
  );
  const [[x0, y0], [x1, y1]] = [pairs[next - 1], pairs[next]];
  return y0 + ((y1 - y0) * (value - x0)) / (x1 - x0 || 1);
}

/** The score as one long line. A bar is engraved when it is first looked at, so a long take costs no more than a short. */
export class Strip implements Surface {
  readonly pixelsPerSemitone: number;
  readonly width: number;
  /** Where each bar begins, before scaling, and where the last ends. */
  readonly edges = [MARGIN];
  private readonly engraved = new Map<number, EngravedBar>();

  constructor(
    private readonly score: Score,
    readonly scale: number,
  ) {
    score.sheet.bars.forEach((_, i) => this.edges.push(this.edges[i] + widthOf(score, i, i === 0)));
    this.width = scale * (this.edges[this.edges.length - 1] + 100);
    this.pixelsPerSemitone = 4 * scale;
  }

  bar(index: number): EngravedBar {
    const bar =
      this.engraved.get(index) ?? engraveBar(this.score, index, this.edges[index + 1] - this.edges[index], index === 0);
    this.engraved.set(index, bar);
    return bar;
  }

  barsIn(left: number, right: number): number[] {
    return range(this.indexAt(left), this.indexAt(right));
  }

  boxesIn(left: number, right: number): Box[] {
    const { scale } = this;
    return this.barsIn(left, right).flatMap((index) => {
      return this.bar(index).boxes.map(({ note, x, y, width, height }) => ({
        note,
        x: scale * (this.edges[index] + x),
        y: scale * y,
        width: scale * width,
        height: scale * height,
      }));
    });
  }

  xOf(time: Seconds): number {
    const { piece, sheet } = this.score;
    const place = Math.max(sheet.bars[0].start + sheet.bars[0].skipped, QUARTER * positionAt(piece.tempo, time));
    const index = firstIndexWhere(sheet.bars, ({ start }) => start > place) - 1;
    return Math.min(this.width - 2, this.scale * (this.edges[index] + interpolate(this.bar(index).anchors, place)));
  }

  timeAt(x: number): Seconds {
    const index = this.indexAt(x);
    const places = this.bar(index).anchors.map(([place, at]) => [at, place] as const);
    return timeAt(
      this.score.piece.tempo,
      Math.max(places[0][1], interpolate(places, x / this.scale - this.edges[index])) / QUARTER,
    );
  }

  /** The note of the key on the nearest line or space. */
  pitchAt({ y }: Point): Pitch {
    const { piece, sheet } = this.score;
    const staff = Number(sheet.clefs.length > 1 && y / this.scale > topLineOf(1) - 3 * LINE_SPACING);
    const degree = TOP_LINES[sheet.clefs[staff]] - Math.round((2 * (y / this.scale - topLineOf(staff))) / LINE_SPACING);
    return clamp(
      pitchOnLine(degree, sheet.bars[0].key) + piece.instrument.transposition,
      piece.instrument.lowest,
      piece.instrument.highest,
    );
  }

  private indexAt(x: number): number {
    return clamp(firstIndexWhere(this.edges, (edge) => edge * this.scale > x) - 1, 0, this.edges.length - 2);
  }
}

// Where things lie in the piano roll: a ruler, the rows with a keyboard at their side, and a lane of velocities.
import type { Note } from '../../music/note';
import type { Pitch, Seconds } from '../../music/units';
import { firstIndexWhere } from '../../util/arrays';
import { clamp } from '../../util/math';
import type { Size } from '../hooks';
import { type Rows, rowsFor, yOf } from '../keyboard-rows';
import type { Point } from '../pointer';
import { type Box, type Rectangle, RULER, type Surface } from './surface';

const SCROLL_BAR = 10;
const FEWEST_ROWS = 20;
/** In a tall window more rows are shown, in place of taller ones. */
const TALLEST_ROW = 18;
const LANE = { share: 0.14, least: 22, most: 72 };
const STEM_WIDTH = 7;
/** A drag in a low lane would be too coarse at its own scale. */
const PIXELS_PER_VELOCITY = 0.75;

export class RollSurface implements Surface {
  readonly keyboardWidth = 34;
  readonly width: number;
  readonly rows: Rows;
  readonly lane: { readonly top: number; readonly height: number };
  private readonly longest: Seconds;

  /** `scale` is in pixels a second. There are rows for the `missed` notes too. */
  constructor(
    private readonly notes: readonly Note[],
    duration: Seconds,
    readonly scale: number,
    { height }: Size,
    missed: readonly Note[],
  ) {
    const laneHeight = Math.round(clamp(LANE.share * height, LANE.least, LANE.most));
    const top = height - SCROLL_BAR - laneHeight;
    const pitches = [...notes, ...missed].map(({ pitch }) => pitch);
    this.lane = { top, height: laneHeight };
    this.rows = rowsFor(pitches, RULER, top, Math.max(FEWEST_ROWS, top / TALLEST_ROW));
    this.width = this.xOf(duration + 2);
    this.longest = notes.reduce((most, { onset, offset }) => Math.max(most, offset - onset), 0);
  }

  xOf(time: Seconds): number {
    return this.keyboardWidth + time * this.scale;
  }

  timeAt({ x }: Pick<Point, 'x'>): Seconds {
    return (x - this.keyboardWidth) / this.scale;
  }

  placeOf(time: Seconds): Rectangle {
    return { x: this.xOf(time), y: 0, width: 0, height: this.lane.top + this.lane.height };
  }

  spansOf(from: Seconds, until: Seconds): Rectangle[] {
    return [{ ...this.placeOf(from), width: (until - from) * this.scale }];
  }

  pitchAt({ y }: Point): Pitch {
    const { highest, lowest, top, rowHeight } = this.rows;
    return clamp(highest - Math.floor((y - top) / rowHeight), lowest, highest);
  }

  isInRuler({ y }: Point): boolean {
    return y < RULER;
  }

  isInLane({ y }: Point): boolean {
    return y >= this.lane.top;
  }

  areaOf({ onset, offset, pitch }: Note): Rectangle {
    const width = Math.max(3, (offset - onset) * this.scale - 1);
    return { x: this.xOf(onset), y: yOf(this.rows, pitch), width, height: this.rows.rowHeight };
  }

  boxesIn({ x: left, width }: Rectangle): Box[] {
    const { notes, rows, lane } = this;
    const [first, last] = [
      this.timeAt({ x: left - STEM_WIDTH }) - this.longest,
      this.timeAt({ x: left + width + STEM_WIDTH }),
    ].map((time) => firstIndexWhere(notes, ({ onset }) => onset >= time));
    return notes.slice(first, last).flatMap((note): Box[] => {
      const area = this.areaOf(note);
      return [
        { note, ...area, changes: 'pitch', pixelsPerStep: rows.rowHeight },
        {
          note,
          x: area.x - 2,
          y: lane.top + 2,
          width: STEM_WIDTH,
          height: lane.height - 2,
          changes: 'velocity',
          pixelsPerStep: PIXELS_PER_VELOCITY,
        },
      ];
    });
  }
}

// Draws slurs, slides, bends, vibrato and staccato over one voice of one bar, on a staff or in the tab.
import type { RenderContext } from 'vexflow/bravura';
import { bendLabel, signOf, SLUR_LETTERS } from '../../music/techniques';
import type { Semitones } from '../../music/units';
import type { Head, Sign } from '../../score/notation/sheet';
import { range } from '../../util/arrays';
import type { Point } from '../pointer';
import { LINE_SPACING } from './geometry';

/** Where a voice's signs were drawn. */
export interface MarkedStaff {
  readonly isTab: boolean;
  /** A tab under a staff does not. */
  readonly showsRhythm: boolean;
  /** Its top line, and the ends of its room for notes. */
  readonly top: number;
  readonly left: number;
  readonly right: number;
  /** The middle of each sign's heads. */
  readonly xs: readonly number[];
  /** `undefined` for a head that has no place in the tab. */
  yOf(sign: number, head: Head): number | undefined;
  /** 1 if a sign's slur curves down, away from its stem, and −1 if up. */
  sideOf(sign: number): number;
}

const HALF_HEAD = 7;
const SLOPE = 3;
const SHORT_SLIDE = { x: 11, y: 7 };
const BEND_WIDTH = 9;
const ABOVE = 11;
/** SMuFL's staccato. */
const DOT = '\uE4A2';
const DOT_RADIUS = 1.7;
const WAVE = { step: 3, height: 1.5, longest: 54 };

class MarkPainter {
  constructor(
    private readonly pen: RenderContext,
    private readonly staff: MarkedStaff,
  ) {}

  slur(from: Point, to: Point, side: number, letter: string | undefined): void {
    const [start, end, middle] = [from.y + 7 * side, to.y + 7 * side, (from.x + to.x) / 2];
    const crest = (start + end) / 2 + side * Math.min(10, (to.x - from.x) / 3);
    this.pen.beginPath().moveTo(from.x, start).quadraticCurveTo(middle, crest, to.x, end).stroke();
    if (letter && this.staff.isTab) this.label(letter, middle, Math.min(this.staff.top - 5, start - 8));
  }

  /** In the tab both ends lie on one string, so the line is tilted the way that the hand goes. */
  slide(from: Point, to: Point, direction: number): void {
    const tilt = from.y === to.y ? SLOPE * direction : 0;
    this.line({ x: from.x + HALF_HEAD, y: from.y + tilt }, { x: to.x - HALF_HEAD, y: to.y - tilt });
  }

  /** `side` is −1 for a slide into the head, and 1 for a slide off it. */
  shortSlide({ x, y }: Point, side: number, direction: number): void {
    const near = x + side * HALF_HEAD;
    this.line({ x: near, y }, { x: near + side * SHORT_SLIDE.x, y: y - side * direction * SHORT_SLIDE.y });
  }

  bend({ x: middle, y }: Point, bend: Semitones, isReleased: boolean): void {
    const [x, peak] = [middle + HALF_HEAD + BEND_WIDTH, Math.min(this.staff.top - 4, y - 16)];
    this.pen
      .beginPath()
      .moveTo(middle + HALF_HEAD, y)
      .quadraticCurveTo(x, y, x, peak)
      .stroke();
    this.arrowhead({ x, y: peak - 3 }, 1);
    this.label(bendLabel(bend), x, peak - 5);
    if (!isReleased) return;
    const end = { x: x + BEND_WIDTH, y: y - 3 };
    this.pen
      .beginPath()
      .moveTo(x + 2, peak)
      .quadraticCurveTo(end.x, peak, end.x, end.y - 3)
      .stroke();
    this.arrowhead(end, -1);
  }

  vibrato(from: number, until: number): void {
    const steps = Math.max(4, Math.floor(Math.min(WAVE.longest, until - from) / WAVE.step));
    const y = this.staff.top - ABOVE;
    this.line(...range(0, steps).map((i) => ({ x: from + i * WAVE.step, y: y + (i % 2 ? -1 : 1) * WAVE.height })));
  }

  /** On a staff the dot lies in the next free space, away from the stem. */
  staccato({ x, y }: Point, side: number): void {
    const { top, isTab } = this.staff;
    const isOnLine =
      (y - top) % LINE_SPACING === 0 && Math.abs(y + side * LINE_SPACING - top - 2 * LINE_SPACING) <= 2 * LINE_SPACING;
    const height = isTab ? top - ABOVE : y + side * LINE_SPACING * (isOnLine ? 1.5 : 1);
    this.pen.setFont('Bravura', 30).fillText(DOT, x - DOT_RADIUS, height + DOT_RADIUS);
  }

  private line(...[first, ...rest]: Point[]): void {
    this.pen.beginPath().moveTo(first.x, first.y);
    for (const { x, y } of rest) this.pen.lineTo(x, y);
    this.pen.stroke();
  }

  private arrowhead({ x, y }: Point, direction: number): void {
    const base = y + 5 * direction;
    this.pen
      .beginPath()
      .moveTo(x, y)
      .lineTo(x - 2.5, base)
      .lineTo(x + 2.5, base)
      .closePath()
      .fill();
  }

  private label(text: string, middle: number, y: number): void {
    this.pen.setFont('Academico', 8).fillText(text, middle - this.pen.measureText(text).width / 2, y);
  }
}

/** A line to or from another bar runs to the edge of this one. */
export function drawTechniques(pen: RenderContext, signs: readonly Sign[], staff: MarkedStaff): void {
  const painter = new MarkPainter(pen, staff);
  pen.openGroup('techniques');
  signs.forEach(({ heads, isTiedBack, isTiedOn, isStaccato }, i) => {
    const outer = isStaccato && staff.showsRhythm ? heads.at(staff.sideOf(i) > 0 ? 0 : -1) : undefined;
    if (outer) painter.staccato({ x: staff.xs[i], y: staff.yOf(i, outer) ?? 0 }, staff.sideOf(i));
    for (const head of heads) {
      const { reachedBy, leftBy, played } = head;
      const here = { x: staff.xs[i], y: staff.yOf(i, head) ?? NaN };
      if (Number.isNaN(here.y)) continue;
      const nextX = staff.xs.at(i + 1) ?? staff.right + HALF_HEAD;
      if (leftBy && !isTiedOn) {
        const target = signs.at(i + 1)?.heads.find((other) => other.played === leftBy.note);
        const to = { x: nextX, y: (target && staff.yOf(i + 1, target)) ?? here.y };
        if (leftBy.technique === 'slide') painter.slide(here, to, Math.sign(leftBy.note.pitch - played.pitch));
        else painter.slur(here, to, staff.sideOf(i), SLUR_LETTERS[leftBy.technique]);
      }
      if (reachedBy && !isTiedBack && i === 0) {
        const from = { x: staff.left - HALF_HEAD, y: here.y };
        if (reachedBy.technique === 'slide') painter.slide(from, here, Math.sign(played.pitch - reachedBy.note.pitch));
        else painter.slur(from, here, staff.sideOf(i), undefined);
      }
      if (played.slideIn && !isTiedBack) painter.shortSlide(here, -1, signOf(played.slideIn));
      if (played.slideOff && !isTiedOn) painter.shortSlide(here, 1, signOf(played.slideOff));
      if (played.bend && !isTiedBack) painter.bend(here, played.bend, played.bendRelease ?? false);
      const pastBend = played.bend && !isTiedBack ? 2 * (HALF_HEAD + BEND_WIDTH) : 0;
      if (played.vibrato) painter.vibrato(here.x - HALF_HEAD + pastBend, nextX - 2 * HALF_HEAD);
    }
  });
  pen.closeGroup();
}

// The words of a bar: its number, its tempo and swing marks, and the letters at the head of the tab.
import type { RenderContext } from 'vexflow/bravura';
import { stringNames } from '../../music/tunings';
import type { Bar } from '../../score/notation/sheet';
import { metronomeOf } from '../../score/notation/tempo-marks';
import { meterName, type Ticks } from '../../score/time/meter';
import { swingName } from '../../score/time/swing';
import { type Score, TAB_SPACING, tabTopOf, topLineOf } from './geometry';

/** SMuFL's notes for metronome marks, by their denominator. */
const METRONOME_NOTES: Readonly<Partial<Record<number, string>>> = {
  2: '\uECA3',
  4: '\uECA5',
  8: '\uECA7',
  16: '\uECA9',
};
const DOT = '\uECB7';
const MARK_LINE = 30;
const GAP = 12;

/** Returns where the text ends. */
function write(pen: RenderContext, text: string, x: number, family: string, size: number): number {
  pen.setFont(family, size, family === 'Bravura' ? 'normal' : 'bold').fillText(text, x, MARK_LINE);
  return x + pen.measureText(text).width;
}

/** `xOf` gives where a place in the bar was drawn. A tab alone has no signature, so that is written here too. */
export function drawMarks(pen: RenderContext, bar: Bar, { clefs }: Score, xOf: (place: Ticks) => number): void {
  let x = clefs.length > 0 ? xOf(bar.skipped) - GAP : 4;
  if (clefs.length === 0 && bar.statesMeter) x = write(pen, meterName(bar.meter), x, 'Academico', 10) + GAP;
  for (const { start, bpm } of bar.tempi) {
    const { denominator, isDotted, count } = metronomeOf(bpm, bar.meter);
    const from = start > bar.skipped ? Math.max(x, xOf(start)) : x;
    x = write(pen, `${METRONOME_NOTES[denominator]}${isDotted ? DOT : ''}`, from, 'Bravura', 13);
    x = write(pen, `= ${count}`, x + 4, 'Academico', 10) + GAP;
  }
  if (bar.statesSwing) write(pen, swingName(bar.swing), x, 'Academico', 10);
  if (bar.skipped === 0) pen.setFont('Academico', 9).fillText(String(bar.bar + 1), 2, topLineOf(0) - 16);
}

/** The first line names the strings. VexFlow's own tab clef is centred only on six. */
export function drawTabLetters(pen: RenderContext, score: Score, isFirst: boolean): void {
  const [top, { strings }] = [tabTopOf(score), score];
  const letters = isFirst ? stringNames(score.piece.instrument.strings).reverse() : [...'TAB'];
  const firstLine = (strings - letters.length) / 2;
  pen.setFont('Academico', isFirst ? 9 : 11, 'bold');
  letters.forEach((letter, i) => {
    const y = top + TAB_SPACING * (firstLine + i);
    if (isFirst) pen.clearRect(5, y - 3, pen.measureText(letter).width + 4, 6);
    pen.fillText(letter, isFirst ? 7 : 9, y + (isFirst ? 4 : 5));
  });
}

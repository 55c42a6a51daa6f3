// The words of a bar: its number, its tempo and swing marks, the user's words, and the letters at the head of the tab.
import type { RenderContext } from 'vexflow/bravura';
import { stringNames } from '../../music/tunings';
import type { Bar } from '../../score/notation/sheet';
import { metronomeOf } from '../../score/notation/tempo-marks';
import type { WrittenText } from '../../score/notation/text-places';
import type { TextKind } from '../../score/texts';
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
const GAP = 12;

/** By the arguments of `setFont`. */
const FONTS = {
  music: ['Bravura', 13, 'normal'],
  mark: ['Academico', 10, 'bold'],
  section: ['Academico', 11, 'bold'],
  chord: ['Academico', 13, 'normal'],
  text: ['Academico', 11, 'normal', 'italic'],
} as const satisfies Record<string, readonly [string, number, string, string?]>;
const BOX = { side: 4, above: 15, below: 5 };

/** Returns where the text ends. */
function write(pen: RenderContext, text: string, x: number, y: number, font: keyof typeof FONTS): number {
  const [family, size, weight, style = 'normal'] = FONTS[font];
  pen.setFont(family, size, weight, style).fillText(text, x, y);
  return x + pen.measureText(text).width;
}

function drawSection(pen: RenderContext, label: string, left: number, y: number): number {
  const right = write(pen, label, left + BOX.side, y, 'section') + BOX.side;
  const [top, bottom] = [y - BOX.above, y + BOX.below];
  pen.beginPath().moveTo(left, top).lineTo(right, top).lineTo(right, bottom).lineTo(left, bottom).closePath().stroke();
  return right;
}

/** `xOf` gives where a place in the bar was drawn. A tab alone has no signature, so that is written here too. */
export function drawMarks(pen: RenderContext, bar: Bar, score: Score, xOf: (place: Ticks) => number): void {
  const { clefs, rows } = score;
  const textsOf = (wanted: TextKind): WrittenText[] => bar.texts.filter(({ kind }) => kind === wanted);
  let x = 2;
  for (const { text } of textsOf('section')) x = drawSection(pen, text, x, rows.marks) + GAP;
  x = Math.max(x, clefs.length > 0 ? xOf(bar.skipped) - GAP : 4);
  if (clefs.length === 0 && bar.statesMeter) x = write(pen, meterName(bar.meter), x, rows.marks, 'mark') + GAP;
  for (const { start, bpm } of bar.tempi) {
    const { denominator, isDotted, count } = metronomeOf(bpm, bar.meter);
    const from = start > bar.skipped ? Math.max(x, xOf(start)) : x;
    x = write(pen, METRONOME_NOTES[denominator] ?? '', from, rows.marks, 'music');
    if (isDotted) x = write(pen, DOT, x + 2, rows.marks, 'music');
    x = write(pen, `= ${count}`, x + 4, rows.marks, 'mark') + GAP;
  }
  if (bar.statesSwing) x = write(pen, swingName(bar.swing), x, rows.marks, 'mark') + GAP;
  for (const { start, text } of textsOf('text'))
    x = write(pen, text, Math.max(x, xOf(start)), rows.marks, 'text') + GAP;
  x = 0;
  for (const { start, text } of textsOf('chord'))
    x = write(pen, text, Math.max(x, xOf(start)), rows.chords, 'chord') + GAP / 2;
  if (bar.skipped === 0) pen.setFont('Academico', 9).fillText(String(bar.bar + 1), 2, topLineOf(score, 0) - 16);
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

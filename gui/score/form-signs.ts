// The signs of a chart's form: repeats, endings and multi-bar rests.
import { MultiMeasureRest, type RenderContext, type Stave } from 'vexflow/bravura';
import { type ChartBar, endingLabel } from '../../score/notation/chart';

/** The room that an opening repeat sign takes. */
export const OPENING_SIGN = 16;
/** SMuFL's dot of a repeat sign. */
const REPEAT_DOT = '\uE044';
/** The height of an ending's line, and the length of its hooks. */
const BRACKET = 17;
const HOOK = 13;

/** VexFlow would put it under the letters of a tab. */
function drawOpeningSign(pen: RenderContext, stave: Stave, x: number): void {
  const [top, bottom] = [0, stave.getNumLines() - 1].map((line) => stave.getYForLine(line));
  pen.fillRect(x, top, 3, bottom - top + 1).fillRect(x + 5, top, 1, bottom - top + 1);
  // The dots lie in the two spaces beside the middle.
  const reach = stave.getSpacingBetweenLines() * (stave.getNumLines() % 2 === 0 ? 1 : 0.5);
  for (const side of [-1, 1]) pen.setFont('Bravura', 30).fillText(REPEAT_DOT, x + 8, (top + bottom) / 2 + side * reach);
}

export function drawForm(pen: RenderContext, bar: ChartBar, staves: readonly Stave[], opensLine: boolean): void {
  const { count, opensRepeat, times = 0, ending } = bar;
  const [start, right] = [staves[0].getNoteStartX(), staves[0].getWidth()];
  staves.forEach((stave, i) => {
    if (opensRepeat) drawOpeningSign(pen, stave, Math.max(0, start - OPENING_SIGN - (opensLine ? -4 : 6)));
    if (count === 1) return;
    const line = (stave.getNumLines() - 1) / 2;
    const options = { numberOfMeasures: count, showNumber: i === 0, line, paddingLeft: start + 14, paddingRight: 22 };
    new MultiMeasureRest(count, options).setStave(stave).setContext(pen).draw();
  });
  if (times > 2 && !ending) {
    const label = `${times}×`;
    pen.setFont('Academico', 12, 'bold');
    pen.fillText(label, right - pen.measureText(label).width, staves[0].getYForLine(0) - 14);
  }
  if (!ending) return;
  const [left, end, y] = [ending.opens ? 2 : 0, ending.closes ? right - 3 : right + 1, BRACKET];
  pen
    .beginPath()
    .moveTo(left, ending.opens ? y + HOOK : y)
    .lineTo(left, y)
    .lineTo(end, y);
  if (times > 0) pen.lineTo(end, y + HOOK);
  pen.stroke();
  if (ending.opens) pen.setFont('Academico', 9, 'bold').fillText(endingLabel(ending), left + 4, y + 12);
}

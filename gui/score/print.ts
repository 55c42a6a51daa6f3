// Lays the score out on pages in a hidden frame, and has the browser print that.
import type { Colours } from '../../score/compare';
import type { Piece } from '../../score/piece';
import type { Staves } from '../ports';
import { engraveBar, fontsLoaded } from './engraver';
import { breakLines, type Score, scoreOf } from './geometry';

/** In the units of the engraving, which are shrunk to fit the paper. */
const LINE_WIDTH = 1000;
const SHRINK = 0.68;

function fill(page: Document, score: Score): void {
  const add = (name: string, style: string, ...children: (Node | string)[]): void => {
    const element = page.body.appendChild(page.createElement(name));
    element.style.cssText = style;
    element.append(...children);
  };
  page.title = score.piece.title;
  page.body.style.cssText = `zoom:${SHRINK};width:${LINE_WIDTH}px;margin:auto;font:18px Academico,serif`;
  add('h1', 'text-align:center;font-weight:normal', score.piece.title);
  add('div', '', score.piece.instrument.name);
  for (const line of breakLines(score, LINE_WIDTH))
    add('div', 'display:flex;break-inside:avoid', ...line.map((bar) => engraveBar(score, bar).element));
}

export async function printScore(piece: Piece, colours: Colours, staves: Staves, parent: Element): Promise<void> {
  await fontsLoaded();
  parent.querySelector('iframe')?.remove();
  const frame = parent.appendChild(
    Object.assign(document.createElement('iframe'), { title: 'The score to print', className: 'paper', inert: true }),
  );
  const { contentWindow: printer, contentDocument: page } = frame;
  if (!printer || !page) throw new Error('this page does not allow printing from a plugin');
  document.fonts.forEach((font) => ['Bravura', 'Academico'].includes(font.family) && page.fonts.add(font));
  fill(page, scoreOf(piece, colours, staves));
  printer.print();
}

// Lays the score out on pages in a hidden frame, and has the browser print that.
import { layOutSheet } from '../../score/notation/sheet';
import type { Piece } from '../../score/piece';
import { typicalBpm } from '../../score/time/tempo-map';
import { sum } from '../../util/statistics';
import { engraveBar, fontsLoaded, type Score, widthOf } from './engraver';

/** In the units of the engraving, which are shrunk to fit the paper. */
const LINE_WIDTH = 1000;
const SHRINK = 0.68;

function breakLines(score: Score): number[][] {
  const lines: number[][] = [];
  let room = 0;
  for (const index of score.sheet.bars.keys()) {
    const opensLine = widthOf(score, index, false) > room;
    if (opensLine) lines.push([]);
    lines[lines.length - 1].push(index);
    room = (opensLine ? LINE_WIDTH : room) - widthOf(score, index, opensLine);
  }
  return lines;
}

function fill(page: Document, score: Score): void {
  const add = (name: string, style: string, ...children: (Node | string)[]): void => {
    const element = page.body.appendChild(page.createElement(name));
    element.style.cssText = style;
    element.append(...children);
  };
  page.title = score.piece.title;
  page.body.style.cssText = `zoom:${SHRINK};width:${LINE_WIDTH}px;margin:auto;font:18px Academico,serif`;
  add('h1', 'text-align:center;font-weight:normal', score.piece.title);
  add('div', '', `${score.piece.instrument.name}, ${Math.round(typicalBpm(score.piece.tempo))} bpm`);
  for (const line of breakLines(score)) {
    const widths = line.map((index, i) => widthOf(score, index, i === 0));
    const justification = Math.min(
      LINE_WIDTH / sum(widths),
      line.includes(score.sheet.bars.length - 1) ? 1.3 : Infinity,
    );
    add(
      'div',
      'display:flex;break-inside:avoid',
      ...line.map((index, i) => engraveBar(score, index, Math.floor(widths[i] * justification), i === 0).element),
    );
  }
}

export async function printScore(piece: Piece, colours: Score['colours'], parent: Element): Promise<void> {
  await fontsLoaded();
  parent.querySelector('iframe')?.remove();
  const frame = parent.appendChild(
    Object.assign(document.createElement('iframe'), { title: 'The score to print', className: 'paper', inert: true }),
  );
  const { contentWindow: printer, contentDocument: page } = frame;
  if (!printer || !page) throw new Error('this page does not allow printing from a plugin');
  document.fonts.forEach((font) => ['Bravura', 'Academico'].includes(font.family) && page.fonts.add(font));
  fill(page, { piece, sheet: layOutSheet(piece), colours });
  printer.print();
}

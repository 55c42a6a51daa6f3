// Puts the score's pages in a hidden frame, and has the browser print that.
import type { Paper } from '../take/workspace';
import type { Score } from './geometry';
import { pagesOf } from './pages';

export function printScore(score: Score, paper: Paper, parent: Element): void {
  parent.querySelector('iframe')?.remove();
  const frame = parent.appendChild(
    Object.assign(document.createElement('iframe'), { title: 'The score to print', className: 'paper', inert: true }),
  );
  const { contentWindow: printer, contentDocument: page } = frame;
  if (!printer || !page) throw new Error('this page does not allow printing from a plugin');
  document.fonts.forEach((font) => ['Bravura', 'Academico'].includes(font.family) && page.fonts.add(font));
  page.title = score.piece.title;
  page.head.appendChild(page.createElement('style')).textContent =
    `@page{size:${paper.format};margin:0}body{margin:0}svg{display:block;width:100%;height:99.5vh;break-inside:avoid}`;
  page.body.append(...pagesOf(score, paper));
  printer.print();
}

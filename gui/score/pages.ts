// The score on sheets of paper, each one SVG. Print and PDF are both made from these.
import { range } from '../../util/arrays';
import type { Paper } from '../take/workspace';
import { engraveBar } from './engraver';
import { breakByPhrase, heightOf, type PlacedBar, type Score } from './geometry';

/** A point is 1/72 of an inch. */
export const PAPER_POINTS: Record<Paper['format'], readonly [width: number, height: number]> = {
  A4: [595.28, 841.89],
  Letter: [612, 792],
};
/** Points for each unit of the engraving, which make staves 5.9, 7 and 8.5 mm high. */
const SCALES: Record<Paper['size'], number> = { Small: 0.42, Medium: 0.5, Large: 0.6 };
/** To save a page, the music is made smaller by up to the last of these. */
const SHRINKS = [1, 0.96, 0.92, 0.88];
/** In points. */
const MARGIN = 36;
const HEADING = 44;
const TITLE_SIZE = 18;
const SMALL_PRINT = 9;
const SVG = 'http://www.w3.org/2000/svg';

function element(
  name: string,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
): SVGElement {
  const made = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
  made.append(...children);
  return made;
}

/** The lines of each page. */
function paginate(score: Score, scale: number, [width, height]: readonly number[]): PlacedBar[][][] {
  const lines = breakByPhrase(score, Math.floor((width - 2 * MARGIN) / scale));
  const [first, later] = [HEADING, 0].map((taken) =>
    Math.max(1, Math.floor((height - 2 * MARGIN - taken) / (scale * heightOf(score)))),
  );
  const more = range(0, Math.ceil((lines.length - first) / later) - 1);
  return [lines.slice(0, first), ...more.map((page) => lines.slice(first + page * later, first + (page + 1) * later))];
}

/** As a group, since the edge of an SVG of its own would cut off its bar line. */
function barGroup(score: Score, bar: PlacedBar, top: number): SVGElement {
  const drawn = engraveBar(score, bar).element.querySelector('svg');
  const style = [...(drawn?.attributes ?? [])].filter(({ name }) => /^(font|fill|stroke)/.test(name));
  const attributes = {
    ...Object.fromEntries(style.map(({ name, value }) => [name, value])),
    transform: `translate(${bar.left} ${top})`,
  };
  return element('g', attributes, ...(drawn?.children ?? []));
}

/** A long text is made smaller, to keep within `room`. */
function words(text: string, x: number, y: number, size: number, room: number, anchor: string): SVGElement {
  const pen = Object.assign(document.createElement('canvas').getContext('2d') ?? {}, { font: `${size}px Academico` });
  const width = pen instanceof CanvasRenderingContext2D ? pen.measureText(text).width : 0;
  const attributes = {
    x,
    y,
    'font-family': 'Academico',
    'font-size': `${size * Math.min(1, room / width)}px`,
    'text-anchor': anchor,
  };
  return element('text', attributes, text);
}

export function pagesOf(score: Score, { format, size }: Paper): SVGElement[] {
  const { title, instrument } = score.piece;
  const [width, height] = PAPER_POINTS[format];
  const room = width - 2 * MARGIN;
  const layouts = SHRINKS.map((shrink) => shrink * SCALES[size]).map((scale) => ({
    scale,
    pages: paginate(score, scale, [width, height]),
  }));
  const { scale, pages } = layouts.find((each) => each.pages.length < layouts[0].pages.length) ?? layouts[0];
  return pages.map((lines, page) => {
    const bars = lines.flatMap((line, row) => line.map((bar) => barGroup(score, bar, row * heightOf(score))));
    const heading = [
      words(title, width / 2, MARGIN + TITLE_SIZE, TITLE_SIZE, room, 'middle'),
      words(instrument.name, MARGIN, MARGIN + HEADING - 4, SMALL_PRINT, room, 'start'),
    ];
    const footer = words(
      [title, `${page + 1}/${pages.length}`].filter(Boolean).join(' · '),
      width / 2,
      height - MARGIN * 0.6,
      SMALL_PRINT,
      room,
      'middle',
    );
    return element(
      'svg',
      { viewBox: `0 0 ${width} ${height}` },
      ...(page === 0 ? heading : []),
      element(
        'g',
        { transform: `translate(${MARGIN} ${MARGIN + (page === 0 ? HEADING : 0)}) scale(${scale})` },
        ...bars,
      ),
      ...(pages.length > 1 ? [footer] : []),
    );
  });
}

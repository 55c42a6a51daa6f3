// A small line and scatter chart, as SVG.
import { type Markup, serialise, tag } from '../../score/files/musicxml/xml';
import { range } from '../../util/arrays';
import { clamp } from '../../util/math';

export interface Series {
  readonly name: string;
  readonly isDashed?: boolean;
  /** A point may carry a label. */
  readonly points: readonly (readonly [x: number, y: number, label?: string])[];
}

export interface Axis {
  readonly title: string;
  readonly from: number;
  readonly until: number;
  readonly step: number;
  readonly name?: (value: number) => string;
}

const BOX = { left: 56, right: 520, top: 16, bottom: 320 };
const PALETTE = ['#d97800', '#1f6fe0', '#18917f', '#8a4fd0', '#c03050', '#555555'];

export function plot(x: Axis, y: Axis, series: readonly Series[]): string {
  const along = ({ from, until }: Axis, value: number, start: number, end: number): number =>
    Math.round(start + (end - start) * clamp((value - from) / (until - from), 0, 1));
  const [xOf, yOf] = [
    (value: number): number => along(x, value, BOX.left, BOX.right),
    (value: number): number => along(y, value, BOX.bottom, BOX.top),
  ];
  const ticks = ({ from, until, step }: Axis): number[] => range(0, (until - from) / step).map((i) => from + i * step);
  const text = (
    content: string,
    left: number,
    top: number,
    anchor: string,
    more: Record<string, string | number> = {},
  ): Markup => tag('text', content, { x: left, y: top, 'text-anchor': anchor, ...more });
  const rule = (d: string): Markup => tag('path', [], { d, stroke: '#e2e2e2' });

  const marks = series.flatMap(({ name, points, isDashed }, i) => {
    const shown = points.filter(([a, b]) => Number.isFinite(a + b));
    const fill = PALETTE[i % PALETTE.length];
    return [
      tag('polyline', [], {
        points: shown.map(([a, b]) => `${xOf(a)},${yOf(b)}`).join(' '),
        fill: 'none',
        stroke: fill,
        'stroke-width': 2,
        'stroke-dasharray': isDashed ? '5 4' : undefined,
      }),
      ...shown.flatMap(([a, b, label], k) => [
        !isDashed && tag('circle', [], { cx: xOf(a), cy: yOf(b), r: 3, fill }),
        label !== undefined &&
          k % (shown.length - 1) === 0 &&
          text(label, xOf(a) + 6, yOf(b) + 13, 'start', { fill, 'font-size': 10 }),
      ]),
      text(`● ${name}`, BOX.right + 14, BOX.top + 10 + 20 * i, 'start', { fill }),
    ];
  });
  const content = [
    tag('rect', [], { width: '100%', height: '100%', fill: '#fff' }),
    ...ticks(x).flatMap((value) => [
      rule(`M${xOf(value)} ${BOX.top}V${BOX.bottom}`),
      text((x.name ?? String)(value), xOf(value), BOX.bottom + 16, 'middle'),
    ]),
    ...ticks(y).flatMap((value) => [
      rule(`M${BOX.left} ${yOf(value)}H${BOX.right}`),
      text(String(value), BOX.left - 6, yOf(value) + 4, 'end'),
    ]),
    text(x.title, (BOX.left + BOX.right) / 2, BOX.bottom + 36, 'middle'),
    text(y.title, -(BOX.top + BOX.bottom) / 2, 18, 'middle', { transform: 'rotate(-90)' }),
    ...marks,
  ];
  return serialise(
    tag('svg', content, {
      xmlns: 'http://www.w3.org/2000/svg',
      viewBox: '0 0 680 366',
      width: 680,
      'font-family': 'sans-serif',
      'font-size': 12,
    }),
  );
}

import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { type Size, useSize } from '../hooks';
import { CANVAS_FONT } from '../theme';

export type Painter = (pen: CanvasRenderingContext2D, size: Size) => void;

/** Fills its parent, and is painted in CSS pixels at the screen's own density whenever it is rendered. */
export function Canvas({ label, paint }: { label: string; paint: Painter }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(canvas);
  useLayoutEffect(() => {
    const element = canvas.current;
    const pen = element?.getContext('2d');
    if (!element || !pen || size.width === 0) return;
    const density = devicePixelRatio * Math.max(1, element.getBoundingClientRect().width / size.width);
    const [width, height] = [size.width, size.height].map((length) => Math.round(length * density));
    if (element.width !== width || element.height !== height) Object.assign(element, { width, height });
    pen.reset();
    pen.scale(density, density);
    pen.font = CANVAS_FONT;
    pen.textBaseline = 'middle';
    paint(pen, size);
  });
  return <canvas ref={canvas} role="img" aria-label={label} />;
}

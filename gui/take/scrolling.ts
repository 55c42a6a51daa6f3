// Where a page of notes is scrolled to. It keeps its place through a change of view or zoom.
import type { RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Seconds } from '../../music/units';
import type { Size } from '../hooks';
import type { Point } from '../pointer';
import type { Editor } from './editor';
import type { Surface } from './surface';

interface Scrolling {
  readonly corner: Point;
  readonly onScroll: () => void;
  /** A line that is being played is kept far enough up for the next to be read. */
  readonly reveal: (time: Seconds, linesAhead?: number) => void;
}

const MARGIN = 40;

/** Calls `effect` when a value has changed, and not for its first. */
function useChange(value: unknown, effect: () => void): void {
  const last = useRef(value);
  useLayoutEffect(() => {
    if (last.current !== value) effect();
    last.current = value;
  }, [value]);
}

export function useScrolling(
  frame: RefObject<HTMLElement | null>,
  { workspace, selection, queried, cursor, seeks }: Editor,
  surface: Surface,
  { width, height }: Size,
  pageName: string,
): Scrolling {
  const [corner, setCorner] = useState<Point>({ x: 0, y: 0 });
  const { keyboardWidth = 0 } = surface;
  const isWrapped = surface.height !== undefined;
  const layout = [pageName, workspace.zoom.value, isWrapped && width].join();

  const onScroll = (): void => {
    const { scrollLeft: x, scrollTop: y } = frame.current ?? { scrollLeft: 0, scrollTop: 0 };
    const from = x + y > 0 ? surface.timeAt({ x: x + keyboardWidth, y: y + 1 }) : 0;
    const until = surface.timeAt({ x: x + width, y: y + height - 1 });
    workspace.scrolled = { layout, corner: { x, y }, from, until };
    setCorner({ x, y });
  };
  const reveal = (time: Seconds, linesAhead: number = 0): void => {
    const [element, place] = [frame.current, surface.placeOf(time)];
    if (!element) return;
    const { scrollLeft, scrollTop } = element;
    if (isWrapped && (place.y < scrollTop - 1 || place.y + (1 + linesAhead) * place.height > scrollTop + height))
      element.scrollTop = place.y;
    if (!isWrapped && (place.x < scrollLeft + keyboardWidth || place.x > scrollLeft + width - MARGIN))
      element.scrollLeft = place.x - 2 * MARGIN;
  };
  const comeBack = (): void => {
    const { scrolled } = workspace;
    if (scrolled?.layout === layout) return frame.current?.scrollTo(scrolled.corner.x, scrolled.corner.y);
    const { from = 0, until = Infinity } = scrolled ?? {};
    const { x, y } = from > 0 ? surface.placeOf(from) : { x: 0, y: 0 };
    frame.current?.scrollTo(x - keyboardWidth, y);
    const seen = selection.find(({ onset }) => onset >= from && onset <= until);
    if (seen) reveal(seen.onset);
  };

  useLayoutEffect(() => {
    comeBack();
    onScroll();
  }, [layout]);
  useChange(seeks, () => reveal(cursor));
  useChange(selection.at(0), () => selection.length === 1 && reveal(selection[0].onset));
  useChange(queried, () => queried && reveal(queried.onset));
  return { corner, onScroll, reveal };
}

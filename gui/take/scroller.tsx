import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { pitchName } from '../../music/pitch';
import type { Seconds } from '../../music/units';
import type { Colours } from '../../score/compare';
import type { Piece } from '../../score/piece';
import { type Size, useFrames } from '../hooks';
import { drag, type Point, pointIn } from '../pointer';
import type { TakePort, TakeState } from '../ports';
import type { Editor } from './editor';
import { beginGesture, type Preview } from './gestures';
import { boxAt, type Surface } from './surface';

/** What the piano roll and the score are both given. */
export interface PageProps {
  readonly take: TakePort;
  readonly state: TakeState;
  /** With the missing notes of a comparison put in. */
  readonly piece: Piece;
  readonly colours: Colours;
  readonly editor: Editor;
  readonly size: Size;
  readonly zoom: number;
  readonly isVisible: boolean;
}

interface ScrollerProps extends PageProps {
  readonly label: string;
  readonly surface: Surface;
  /** Draws the part that shows when the view is scrolled to `left`. */
  readonly children: (left: number) => ComponentChildren;
}

const MARGIN = 40;

/** A page of notes that scrolls sideways, with the selection, the cursor and the loop over it. */
export function Scroller({
  take,
  state,
  piece,
  editor,
  size,
  isVisible,
  label,
  surface,
  children,
}: ScrollerProps): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const playhead = useRef<HTMLDivElement>(null);
  const [left, setLeft] = useState(0);
  const [{ marquee, shift, growth = 0, label: dragged }, setPreview] = useState<Preview>({});
  const { selection, cursor, loop } = editor;

  const reveal = (time: Seconds): void => {
    const [element, x] = [frame.current, surface.xOf(time)];
    if (element && (x < element.scrollLeft || x > element.scrollLeft + size.width - MARGIN))
      element.scrollLeft = x - 2 * MARGIN;
  };
  useEffect(() => void (selection.length === 1 && reveal(selection[0].onset)), [selection.at(0)]);
  useLayoutEffect(() => reveal(selection.at(0)?.onset ?? cursor), [cursor, size.width > 0]);
  useFrames(isVisible && state.playback !== undefined, () => {
    const time = take.playhead() ?? cursor;
    playhead.current?.style.setProperty('left', `${surface.xOf(time)}px`);
    reveal(time);
  });

  const onPointerDown = (press: PointerEvent): void => {
    const element = press.currentTarget as HTMLElement;
    const start = pointIn(element, press);
    const gesture =
      press.button === 0
        ? beginGesture(start, press.shiftKey || press.ctrlKey || press.metaKey, surface, editor, piece)
        : undefined;
    if (!gesture) return;
    let latest = gesture(start, false);
    const onMove = (event: PointerEvent): void =>
      setPreview((latest = gesture(pointIn(element, event), event.altKey)).preview);
    drag(element, press, onMove, (isDone) => {
      setPreview({});
      if (isDone) latest.finish();
    });
  };
  const pointOf = (event: MouseEvent): Point => pointIn(event.currentTarget as HTMLElement, event);
  const onHover = (event: PointerEvent): void => {
    const hit = event.buttons === 0 && boxAt(surface, pointOf(event));
    if (hit !== false)
      (event.currentTarget as HTMLElement).style.cursor = hit ? (hit.isAtEnd ? 'ew-resize' : 'grab') : '';
  };
  const onDblClick = (event: MouseEvent): void => {
    const point = pointOf(event);
    if (!boxAt(surface, point)) editor.addAt(surface.timeAt(point.x), surface.pitchAt(point));
  };
  const onWheel = (event: WheelEvent): void => {
    if (event.ctrlKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) return;
    event.preventDefault();
    frame.current?.scrollBy(event.deltaY, 0);
  };

  const chosen = new Set(selection);
  const px = (...lengths: number[]): Record<string, string> =>
    Object.fromEntries(lengths.map((length, i) => [['left', 'width', 'top', 'height'][i], `${length}px`]));
  const span = (a: number, b: number): number[] => [Math.min(a, b), Math.abs(a - b)];
  return (
    <div
      class="scroller"
      ref={frame}
      tabIndex={0}
      role="application"
      aria-label={`${label}. Arrow keys choose and transpose notes.`}
      onScroll={({ currentTarget }) => setLeft(currentTarget.scrollLeft)}
      onWheel={onWheel}
    >
      <div
        class="content"
        style={{ width: `${Math.max(size.width, surface.width)}px` }}
        onPointerDown={onPointerDown}
        onPointerMove={onHover}
        onDblClick={onDblClick}
      >
        {children(left)}
        {loop && <div class="looped" style={px(...span(surface.xOf(loop.from), surface.xOf(loop.until)))} />}
        {surface
          .boxesIn(left, left + size.width)
          .filter(({ note }) => chosen.has(note))
          .map(({ note, x, y, width, height }, i) => (
            <div
              key={i}
              class="chosen"
              style={px(x + (shift?.x ?? 0), Math.max(3, width + growth), y + (shift?.y ?? 0), height)}
            >
              {note.onset === dragged?.onset && <span>{pitchName(dragged.pitch)}</span>}
            </div>
          ))}
        {marquee && (
          <div class="marquee" style={px(...span(marquee[0].x, marquee[1].x), ...span(marquee[0].y, marquee[1].y))} />
        )}
        <div class="cursor" style={px(surface.xOf(cursor))} />
        {state.playback && <div class="cursor playhead" ref={playhead} />}
      </div>
    </div>
  );
}

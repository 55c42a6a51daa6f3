import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Milliseconds, Seconds } from '../../music/units';
import type { Colours } from '../../score/compare';
import type { Piece } from '../../score/piece';
import { type Size, useFrames } from '../hooks';
import { drag, type Point, pointIn } from '../pointer';
import type { TakePort } from '../ports';
import type { Editor } from './editor';
import { beginGesture, keyboardGesture, type Preview } from './gestures';
import { type Box, boxAt, type Rectangle, type Surface } from './surface';

/** What the piano roll and the score are both given. */
export interface PageProps {
  readonly take: TakePort;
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
  /** Draws the part that is in view. */
  readonly children: (view: Rectangle) => ComponentChildren;
}

const MARGIN = 40;
/** The page does not turn with the playhead until the user has left it alone for this long. */
const HANDS_OFF: Milliseconds = 1500;

function styleOf({ x, y, width, height }: Rectangle): Record<string, string> {
  return { left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` };
}

function dragged(box: Box, { held, change = {} }: Preview): Rectangle {
  const { x = 0, y = 0, width = 0 } = change;
  if (box.changes === 'velocity') return box;
  return {
    ...box,
    x: box.x + x,
    y: box.y + (box.changes === held?.changes ? y : 0),
    width: Math.max(3, box.width + width),
  };
}

function cursorOver({ box, isAtEnd }: { box: Box; isAtEnd: boolean }): string {
  return box.changes === 'velocity' ? 'ns-resize' : isAtEnd ? 'ew-resize' : 'grab';
}

/** A page of notes that scrolls, with the selection, the cursor and the loop over it. */
export function Scroller({ take, editor, size, isVisible, label, surface, children }: ScrollerProps): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const playhead = useRef<HTMLDivElement>(null);
  const touchedAt = useRef(-Infinity);
  const [corner, setCorner] = useState<Point>({ x: 0, y: 0 });
  const [preview, setPreview] = useState<Preview>({});
  const { selection, cursor, loop } = editor;
  const { height, keyboardWidth = 0 } = surface;
  const isPlaying = take.playback.range.value !== undefined || take.following.isOn.value;
  const isWrapped = height !== undefined;
  const view: Rectangle = { ...corner, ...size };

  /** A line that is being played is kept far enough up for the next to be read. */
  const reveal = (time: Seconds, linesAhead: number = 0): void => {
    const [element, place] = [frame.current, surface.placeOf(time)];
    if (!element) return;
    const { scrollLeft, scrollTop } = element;
    if (isWrapped && (place.y < scrollTop - 1 || place.y + (1 + linesAhead) * place.height > scrollTop + size.height))
      element.scrollTop = place.y;
    if (!isWrapped && (place.x < scrollLeft + keyboardWidth || place.x > scrollLeft + size.width - MARGIN))
      element.scrollLeft = place.x - 2 * MARGIN;
  };
  useLayoutEffect(() => reveal(selection.at(0)?.onset ?? cursor), [cursor, isWrapped]);
  useEffect(() => void (selection.length === 1 && reveal(selection[0].onset)), [selection.at(0)]);
  useFrames(isVisible && isPlaying, () => {
    const time = take.playback.playhead() ?? take.following.playhead() ?? cursor;
    if (playhead.current) Object.assign(playhead.current.style, styleOf(surface.placeOf(time)));
    if (performance.now() > touchedAt.current + HANDS_OFF) reveal(time, 1);
  });

  const touch = (event: MouseEvent): void => {
    if (event.buttons !== 0 || event.type === 'wheel') touchedAt.current = performance.now();
  };
  const pointOf = (event: MouseEvent): Point => pointIn(event.currentTarget as HTMLElement, event);
  const isOnKeyboard = ({ x }: Point): boolean => x < corner.x + keyboardWidth;
  const onPointerDown = (press: PointerEvent): void => {
    if (press.button !== 0) return;
    const [element, start, scene] = [press.currentTarget as HTMLElement, pointOf(press), { surface, editor }];
    const gesture = isOnKeyboard(start)
      ? keyboardGesture(scene)
      : beginGesture(start, press.shiftKey || press.ctrlKey || press.metaKey, scene);
    if (!gesture) return;
    let latest = gesture(start, false);
    const onMove = (event: PointerEvent): void =>
      setPreview((latest = gesture(pointIn(element, event), event.altKey)).preview);
    drag(element, press, onMove, (isDone) => {
      setPreview({});
      if (isDone) latest.finish();
    });
  };
  const onHover = (event: PointerEvent): void => {
    if (event.buttons !== 0) return;
    const [point, { style }] = [pointOf(event), event.currentTarget as HTMLElement];
    const hit = boxAt(surface, point);
    style.cursor = isOnKeyboard(point) ? 'pointer' : hit ? cursorOver(hit) : '';
  };
  const onDblClick = (event: MouseEvent): void => {
    const point = pointOf(event);
    if (!boxAt(surface, point) && !isOnKeyboard(point)) editor.addAt(surface.timeAt(point), surface.pitchAt(point));
  };
  const onWheel = (event: WheelEvent): void => {
    if (isWrapped || event.ctrlKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) return;
    event.preventDefault();
    frame.current?.scrollBy(event.deltaY, 0);
  };

  const chosen = new Set(selection);
  const { held, marquees = [] } = preview;
  return (
    <div
      class={isWrapped ? 'scroller wrapped' : 'scroller'}
      ref={frame}
      tabIndex={0}
      role="application"
      aria-label={`${label}. Arrow keys choose and transpose notes.`}
      onScroll={({ currentTarget }) => setCorner({ x: currentTarget.scrollLeft, y: currentTarget.scrollTop })}
      onWheel={onWheel}
      onWheelCapture={touch}
      onPointerDownCapture={touch}
      onPointerMoveCapture={touch}
    >
      <div
        class="content"
        style={
          isWrapped
            ? { height: `${Math.max(size.height, height)}px` }
            : { width: `${Math.max(size.width, surface.width)}px` }
        }
        onPointerDown={onPointerDown}
        onPointerMove={onHover}
        onDblClick={onDblClick}
      >
        {children(view)}
        {loop &&
          surface.spansOf(loop.from, loop.until).map((span, i) => <div key={i} class="looped" style={styleOf(span)} />)}
        {surface
          .boxesIn(view)
          .filter(({ note, changes }) => chosen.has(note) && (changes !== 'velocity' || note === held?.note))
          .map((box, i) => (
            <div key={i} class={`chosen ${box.changes}`} style={styleOf(dragged(box, preview))}>
              {preview.label && box.note === held?.note && box.changes === held.changes && <span>{preview.label}</span>}
            </div>
          ))}
        {marquees.map((area, i) => (
          <div key={i} class="marquee" style={styleOf(area)} />
        ))}
        <div class="cursor" style={styleOf(surface.placeOf(cursor))} />
        {isPlaying && <div class="cursor playhead" ref={playhead} />}
      </div>
    </div>
  );
}

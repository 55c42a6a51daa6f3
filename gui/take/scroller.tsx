import type { ComponentChildren, JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Milliseconds } from '../../music/units';
import type { Colours } from '../../score/compare';
import type { Piece } from '../../score/piece';
import type { Anchor } from '../controls/floating';
import { type Size, useFrames } from '../hooks';
import { drag, type Point, pointIn } from '../pointer';
import type { TakePort } from '../ports';
import type { Editor } from './editor';
import type { Preview } from './gesture';
import { beginGesture, keyboardGesture } from './gestures';
import { heardAt } from './roll-hints';
import { useScrolling } from './scrolling';
import { type Box, boxAt, type Hit, type Rectangle, type Surface } from './surface';

/** What the piano roll and the score are both given. */
export interface PageProps {
  readonly take: TakePort;
  /** With the missing notes of a comparison put in. */
  readonly piece: Piece;
  readonly colours: Colours;
  readonly editor: Editor;
  readonly size: Size;
  readonly isVisible: boolean;
  /** The user wants the context menu there. */
  readonly onMenu: (anchor: Anchor) => void;
}

interface ScrollerProps extends PageProps {
  readonly label: string;
  readonly surface: Surface;
  /** Draws the part that is in view. */
  readonly children: (view: Rectangle, preview: Preview) => ComponentChildren;
}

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

function cursorOver({ box, part }: Hit): string {
  return box.changes === 'velocity' ? 'ns-resize' : part === 'body' ? 'grab' : 'ew-resize';
}

/** A page of notes that scrolls, with the selection, the cursor and the loop over it. */
export function Scroller({
  take,
  editor,
  size,
  isVisible,
  label,
  surface,
  onMenu,
  children,
}: ScrollerProps): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const playhead = useRef<HTMLDivElement>(null);
  const touchedAt = useRef(-Infinity);
  const { corner, onScroll, reveal } = useScrolling(frame, editor, surface, size, label);
  const [preview, setPreview] = useState<Preview>({});
  const outline = useRef<HTMLDivElement>(null);
  const { selection, queried, cursor, loop } = editor;
  const { height, keyboardWidth = 0 } = surface;
  const isPlaying = take.playback.range.value !== undefined || take.following.isOn.value;
  const isWrapped = height !== undefined;
  const view: Rectangle = { ...corner, ...size };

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
  // The roll is not painted again for each move of the pointer.
  const showOutline = (area?: Rectangle): void =>
    void (
      outline.current &&
      Object.assign(outline.current.style, { display: area ? 'block' : 'none' }, area && styleOf(area))
    );
  const onPointerDown = (press: PointerEvent): void => {
    showOutline();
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
    const heard = hit || isOnKeyboard(point) ? undefined : heardAt(point, surface, editor);
    showOutline(heard && surface.areaOf?.(heard));
    if (isOnKeyboard(point)) style.cursor = 'pointer';
    else if (hit) style.cursor = cursorOver(hit);
    else style.cursor = heard ? 'copy' : surface.isInLane?.(point) ? 'crosshair' : '';
  };
  const onDblClick = (event: MouseEvent): void => {
    const point = pointOf(event);
    if (boxAt(surface, point) || isOnKeyboard(point) || surface.isInLane?.(point)) return;
    const kind = surface.textKindAt?.(point);
    if (kind) editor.commands.ask(kind);
    else editor.commands.addAt(surface.timeAt(point), surface.pitchAt(point));
  };
  // From the keyboard, the event's target is the frame, and the menu opens at the selection.
  const onContextMenu = (event: MouseEvent): void => {
    event.preventDefault();
    const target = event.target as HTMLElement;
    const marker = target.querySelector('.chosen') ?? target.querySelector('.cursor');
    if (target === frame.current && marker) return onMenu(marker.getBoundingClientRect());
    const point = pointIn(target, event);
    const note = boxAt(surface, point)?.box.note;
    if (!note) editor.setCursor(surface.timeAt(point));
    else if (!selection.includes(note)) editor.select([note]);
    onMenu(new DOMRect(event.clientX, event.clientY));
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
      onScroll={onScroll}
      onContextMenu={onContextMenu}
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
        onPointerLeave={() => showOutline()}
        onDblClick={onDblClick}
      >
        {children(view, preview)}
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
        {queried && surface.areaOf && <div class="chosen" style={styleOf(surface.areaOf(queried))} />}
        <div class="heard" ref={outline} />
        {marquees.map((area, i) => (
          <div key={i} class="marquee" style={styleOf(area)} />
        ))}
        <div class="cursor" style={styleOf(surface.placeOf(cursor))} />
        {isPlaying && <div class="cursor playhead" ref={playhead} />}
      </div>
    </div>
  );
}

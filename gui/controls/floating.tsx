// Boxes that open over the view. They stay within the GUI and not in the top layer, so a host's scaling applies to them.
import type { ComponentChildren, JSX, RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { clamp } from '../../util/math';

/** In the window's pixels. */
export type Anchor = Pick<DOMRect, 'left' | 'right' | 'top' | 'bottom'>;

type FloatingProps = Pick<JSX.IntrinsicElements['div'], 'onKeyDown' | 'onClick' | 'onDragEnd'> & {
  readonly anchor: Anchor;
  /** Where it lies if there is room. Otherwise it takes the opposite side. */
  readonly side: 'below' | 'right';
  readonly role: 'menu' | 'dialog';
  readonly label: string;
  readonly frame?: RefObject<HTMLDivElement | null>;
  readonly children: ComponentChildren;
};

const MARGIN = 4;

function place(box: HTMLElement, anchor: Anchor, side: FloatingProps['side']): void {
  const app = box.offsetParent as HTMLElement | null;
  if (!app) return;
  const bounds = app.getBoundingClientRect();
  const scale = bounds.width / app.offsetWidth;
  const [left, right] = [anchor.left, anchor.right].map((x) => (x - bounds.left) / scale);
  const [top, bottom] = [anchor.top, anchor.bottom].map((y) => (y - bounds.top) / scale);
  const [mostX, mostY] = [app.clientWidth - box.offsetWidth - MARGIN, app.clientHeight - box.offsetHeight - MARGIN];
  const [x, y] =
    side === 'below'
      ? [left, bottom + MARGIN > mostY ? top - box.offsetHeight - MARGIN : bottom + MARGIN]
      : [right > mostX ? left - box.offsetWidth : right + 2, top - MARGIN];
  box.style.left = `${clamp(x, MARGIN, Math.max(MARGIN, mostX))}px`;
  box.style.top = `${clamp(y, MARGIN, Math.max(MARGIN, mostY))}px`;
}

/** No element between it and the GUI's root may be positioned. */
export function Floating({ anchor, side, role, label, frame, children, ...handlers }: FloatingProps): JSX.Element {
  const own = useRef<HTMLDivElement>(null);
  const box = frame ?? own;
  useLayoutEffect(() => void (box.current && place(box.current, anchor, side)));
  return (
    <div class="floating" ref={box} role={role} aria-label={label} tabIndex={-1} {...handlers}>
      {children}
    </div>
  );
}

/** Calls `close` for Escape, and when the pointer or the focus goes outside an element. The focus may be the host's. */
export function useDismissal(element: RefObject<HTMLElement | null>, close: (isEscape: boolean) => void): void {
  const latest = useRef(close);
  latest.current = close;
  useLayoutEffect(() => {
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    const leave = (event: Event): void => {
      if (element.current && !event.composedPath().includes(element.current)) latest.current(false);
    };
    const escape = (event: KeyboardEvent): void => {
      const [target] = event.composedPath();
      // A field that is being typed in takes Escape to put its value back.
      if (event.key !== 'Escape' || (target instanceof HTMLInputElement && target.type === 'text')) return;
      event.stopPropagation();
      latest.current(true);
    };
    document.addEventListener('pointerdown', leave, options);
    document.addEventListener('keydown', escape, options);
    element.current?.getRootNode().addEventListener('focusin', leave, options);
    return () => listening.abort();
  }, [element]);
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Where the pointer is in an element's own pixels, however the host has scaled it. */
export function pointIn(element: HTMLElement, { clientX, clientY }: MouseEvent): Point {
  const { left, top, width } = element.getBoundingClientRect();
  const scale = width / element.offsetWidth;
  return { x: (clientX - left) / scale, y: (clientY - top) / scale };
}

/** Follows the pointer from a press on `element` until it is released, or the drag is cancelled. */
export function drag(
  element: HTMLElement,
  press: PointerEvent,
  onMove: (event: PointerEvent) => void,
  onEnd?: (isDone: boolean) => void,
): void {
  const dragging = new AbortController();
  const { signal } = dragging;
  const end = (event: PointerEvent): void => {
    dragging.abort();
    onEnd?.(event.type === 'pointerup');
  };
  element.setPointerCapture(press.pointerId);
  element.addEventListener('pointermove', onMove, { signal });
  element.addEventListener('pointerup', end, { signal });
  element.addEventListener('pointercancel', end, { signal });
}

// Shares the keyboard with the host. A DAW may take its shortcuts, Space above all, only while nothing has the focus.
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';

type Handlers = Pick<JSX.IntrinsicElements['div'], 'onClick' | 'onPointerDown' | 'onDragEnd' | 'onKeyDown' | 'onKeyUp'>;

/** Gives up the focus, if it is within the same shadow root as `element`. */
export function releaseFocus(element: EventTarget | null): void {
  const root = (element as Node | null)?.getRootNode();
  if (root instanceof ShadowRoot) (root.activeElement as HTMLElement | null)?.blur();
}

function isTyping({ target }: KeyboardEvent): boolean {
  return target instanceof HTMLInputElement;
}

/**
 * Handlers for the GUI's root. A button that is clicked gives the focus back, and a knob or a menu that was used with
 * the pointer passes Space on. Whoever moves through the controls with Tab keeps the usual meaning of every key.
 */
export function useHostKeys(): Handlers {
  const isPointing = useRef(false);
  const leaveButton = ({ target }: MouseEvent): void => (target as Element).closest('button')?.blur();
  return {
    onPointerDown: () => void (isPointing.current = true),
    onClick: (event) => void (event.detail > 0 && leaveButton(event)),
    onDragEnd: leaveButton,
    onKeyDown: (event) => {
      if (event.key === 'Tab') isPointing.current = false;
      if (isTyping(event)) return event.stopPropagation();
      if (event.key !== ' ' || !isPointing.current || (event.target as Element).closest('.guest')) return;
      event.preventDefault();
      event.stopPropagation();
      releaseFocus(event.target);
      document.body.dispatchEvent(new KeyboardEvent('keydown', event));
    },
    onKeyUp: (event) => void (isTyping(event) && event.stopPropagation()),
  };
}

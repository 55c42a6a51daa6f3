import type { RefObject } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';

/** Lifts an element out of the host's box to fill the window. A popover escapes whatever clips or scales that box. */
export function useEnlarged(frame: RefObject<HTMLElement | null>): [boolean, (isEnlarged: boolean) => void] {
  const [isEnlarged, setEnlarged] = useState(false);
  useLayoutEffect(() => {
    const element = frame.current;
    if (!element || !isEnlarged) return undefined;
    element.popover = 'manual';
    element.showPopover();
    // The host's timeline must be in view for a drop. Moving the dragged element at once would cancel the drag.
    const shrink = (): void => void setTimeout(() => setEnlarged(false));
    element.addEventListener('dragstart', shrink, true);
    // The focus may be the host's, so the whole page is listened to.
    const escape = ({ key }: KeyboardEvent): void => void (key === 'Escape' && setEnlarged(false));
    document.addEventListener('keydown', escape);
    return () => {
      document.removeEventListener('keydown', escape);
      element.removeEventListener('dragstart', shrink, true);
      element.popover = null;
    };
  }, [frame, isEnlarged]);
  return [isEnlarged, setEnlarged];
}

import type { ReadonlySignal } from '@preact/signals';
import type { RefObject } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';

/** A signal's value, which draws the component again only for as long as `isWanted`. */
export function watchWhile<Value>(source: ReadonlySignal<Value>, isWanted: boolean): Value {
  return isWanted ? source.value : source.peek();
}

/** Whether an element is on the screen, in a tab that is showing. */
export function useIsVisible(element: RefObject<Element | null>): boolean {
  const [isVisible, setVisible] = useState(false);
  useEffect(() => {
    let isInView = false;
    const update = (): void => setVisible(isInView && !document.hidden);
    const observer = new IntersectionObserver((entries) => {
      isInView = entries[entries.length - 1].isIntersecting;
      update();
    });
    if (element.current) observer.observe(element.current);
    document.addEventListener('visibilitychange', update);
    return () => {
      observer.disconnect();
      document.removeEventListener('visibilitychange', update);
    };
  }, [element]);
  return isVisible;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** In CSS pixels, before any scaling by the host. */
export function useSize(element: RefObject<HTMLElement | null>): Size {
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const target = element.current;
    if (!target) return undefined;
    const observer = new ResizeObserver(() => setSize({ width: target.clientWidth, height: target.clientHeight }));
    observer.observe(target);
    return () => observer.disconnect();
  }, [element]);
  return size;
}

/** Calls the latest `onFrame` for every frame of the screen, while `isRunning`. */
export function useFrames(isRunning: boolean, onFrame: () => void): void {
  const latest = useRef(onFrame);
  latest.current = onFrame;
  useEffect(() => {
    if (!isRunning) return undefined;
    let request = requestAnimationFrame(function tick(): void {
      request = requestAnimationFrame(tick);
      latest.current();
    });
    return () => cancelAnimationFrame(request);
  }, [isRunning]);
}

import { effect, type ReadonlySignal, type Signal, untracked } from '@preact/signals-core';

/** Changes some fields of a signal's value. */
export function patch<Value>(target: Signal<Value>, changes: Partial<Value>): void {
  target.value = { ...target.peek(), ...changes };
}

/** Acts now, and whenever one of `sources` changes, but not for any other signal that `act` reads. */
export function onChange(sources: readonly ReadonlySignal<unknown>[], act: () => void): void {
  effect(() => {
    for (const source of sources) void source.value;
    untracked(act);
  });
}

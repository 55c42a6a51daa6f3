import type { Watchable } from '../gui/ports';

/** A value that tells its subscribers when it is replaced. */
export class Store<Value> implements Watchable<Value> {
  private readonly listeners = new Set<() => void>();

  /** `onInterest` is told whether there are subscribers, whenever one comes or goes. */
  constructor(
    public value: Value,
    private readonly onInterest?: (isWatched: boolean) => void,
  ) {}

  set(value: Value): void {
    this.value = value;
    for (const listener of [...this.listeners]) listener();
  }

  update(changes: Partial<Value>): void {
    this.set({ ...this.value, ...changes });
  }

  /** Calls `listener` only when one of the parts that `select` picks is replaced. */
  watch(select: (value: Value) => readonly unknown[], listener: () => void): void {
    let seen = select(this.value);
    this.subscribe(() => {
      const before = seen;
      seen = select(this.value);
      if (seen.some((part, i) => part !== before[i])) listener();
    });
  }

  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    this.onInterest?.(true);
    return () => {
      this.listeners.delete(listener);
      this.onInterest?.(this.listeners.size > 0);
    };
  }
}

import type { Milliseconds } from '../music/units';
import { sum } from '../util/statistics';
import type { Link } from './link';
import { Store } from './store';

/** A WAM synth does not say when its state changes, so the size is measured again this often. */
const INTERVAL: Milliseconds = 1000;

type Snapshot = () => Promise<unknown>;

/** The instances in one context are in one project, and a host's limit is for them all. */
const projects = new WeakMap<BaseAudioContext, Set<Snapshot>>();

/**
 * The bytes of JSON that the project's Lowdowns ask their host to save. It is measured only while it is watched,
 * and since packing a take is slow, not while `editedTake` keeps changing.
 */
export function watchStateSize(
  { context, lifetime }: Link,
  snapshot: Snapshot,
  editedTake: () => unknown,
): Store<number> {
  const instances = projects.get(context) ?? new Set();
  projects.set(context, instances.add(snapshot));
  let timer: ReturnType<typeof setInterval> | undefined;
  const measure = async (): Promise<void> => {
    const states = await Promise.all([...instances].map((take) => take()));
    size.set(sum(states.map((state) => new TextEncoder().encode(JSON.stringify(state)).length)));
  };
  const size = new Store(0, (isWatched) => {
    clearInterval(timer);
    if (!isWatched || lifetime.aborted) return;
    let seen = editedTake();
    timer = setInterval(() => {
      if (seen === editedTake()) void measure();
      seen = editedTake();
    }, INTERVAL);
    void measure();
  });
  lifetime.addEventListener('abort', () => {
    instances.delete(snapshot);
    clearInterval(timer);
  });
  return size;
}

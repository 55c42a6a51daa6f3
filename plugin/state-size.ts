import { type ReadonlySignal, signal } from '@preact/signals-core';
import type { Milliseconds } from '../music/units';
import { sum } from '../util/statistics';
import { encodeText } from '../util/text';
import type { PluginNode } from './plugin-node';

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
  { context, lifetime }: PluginNode,
  snapshot: Snapshot,
  editedTake: () => unknown,
): ReadonlySignal<number> {
  const instances = projects.get(context) ?? new Set();
  projects.set(context, instances.add(snapshot));
  let timer: ReturnType<typeof setInterval> | undefined;
  const measure = async (): Promise<void> => {
    const states = await Promise.all([...instances].map((take) => take()));
    size.value = sum(states.map((state) => encodeText(JSON.stringify(state)).length));
  };
  const watched = (): void => {
    if (lifetime.aborted) return;
    let seen = editedTake();
    timer = setInterval(() => {
      if (seen === editedTake()) void measure();
      seen = editedTake();
    }, INTERVAL);
    void measure();
  };
  const size = signal(0, { watched, unwatched: () => clearInterval(timer) });
  lifetime.addEventListener('abort', () => {
    instances.delete(snapshot);
    clearInterval(timer);
  });
  return size;
}

// Web Locks tell every Lowdown of a site, in any tab, which stored things are open in another.
import { deferred } from '../../util/deferred';

function lockName(key: string): string {
  return `lowdown ${key}`;
}

/** Marks one stored thing at a time as open. */
export class OpenMark {
  private key: string | undefined;
  private release: () => Promise<unknown> = () => Promise.resolve();

  /** Resolves once the mark has left the thing that it was on. */
  async moveTo(key: string | undefined): Promise<void> {
    if (key === this.key) return;
    const { release } = this;
    const { promise: ended, resolve: end } = deferred();
    // A page that may not take locks may not store anything either.
    const held = key && navigator.locks.request(lockName(key), { mode: 'shared' }, () => ended).catch(() => undefined);
    this.key = key;
    this.release = async (): Promise<unknown> => (end(), held);
    await release();
  }
}

export async function openKeys(): Promise<(key: string) => boolean> {
  const { held = [], pending = [] } = await navigator.locks.query();
  const names = new Set([...held, ...pending].map(({ name }) => name));
  return (key) => names.has(lockName(key));
}

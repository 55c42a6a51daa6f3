// What the browser's stores share. IndexedDB belongs to the host's site, so every Lowdown there sees the same.
import { createStore, type UseStore } from 'idb-keyval';

/** A large file is hashed in parts, so that it is never in memory whole. */
const HASHED_AT_ONCE = 2 ** 24;
const KEY_BYTES = 12;

/** Opens it when it is first used, and again after a failure. */
export function database(name: string, store: string): UseStore {
  let opened: UseStore | undefined;
  return async (mode, use) => {
    try {
      return await (opened ??= createStore(name, store))(mode, use);
    } catch (error) {
      opened = undefined;
      throw error;
    }
  };
}

/** The same for the same content, so that nothing is stored twice, and no Lowdown overwrites another's work. */
export async function keyFor(content: Blob): Promise<string> {
  const digest = async (blob: Blob): Promise<ArrayBuffer> => crypto.subtle.digest('SHA-256', await blob.arrayBuffer());
  const parts: ArrayBuffer[] = [];
  for (let start = 0; start < content.size; start += HASHED_AT_ONCE)
    parts.push(await digest(content.slice(start, start + HASHED_AT_ONCE)));
  const bytes = new Uint8Array(await digest(new Blob(parts)), 0, KEY_BYTES);
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

let hasAskedToPersist = false;

/** Without this a browser may empty the stores when the disk runs short. Firefox asks the user, so it is asked once. */
export function askToPersist(): void {
  if (hasAskedToPersist) return;
  hasAskedToPersist = true;
  void (navigator.storage as Partial<StorageManager> | undefined)?.persist?.().catch(() => false);
}

export function isFull(error: unknown): boolean {
  return error instanceof DOMException && error.name === 'QuotaExceededError';
}

/** Why a store failed, in words for the user. */
export function storageFault(error: unknown): string {
  return isFull(error) ? 'the browser’s storage is full' : 'the browser refuses this site storage';
}

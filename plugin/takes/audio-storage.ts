// The two places where a take's audio can be kept, since it is far too large for the state.
import { clear, createStore, del, get, set, type UseStore, values } from 'idb-keyval';
import { sum } from '../../util/statistics';

export interface AudioStorage {
  /** Resolves with the key that it is found by. */
  save(file: File): Promise<string>;
  load(key: string): Promise<Blob | undefined>;
}

interface Asset {
  readonly uri: string;
  readonly name: string;
  readonly content?: Blob;
}

/** The `assets` extension, as `wam-extensions` defines it. */
interface AssetExtension {
  register?(pluginId: string, delegate?: { fetchAssetList(): Asset[] }): void;
  loadAsset?(pluginId: string, uri: string): Promise<Asset | undefined>;
  saveAsset?(pluginId: string, type: 'AUDIO', content: Blob, name?: string): Promise<Asset | undefined>;
}

export function assetExtension(): AssetExtension | undefined {
  return (globalThis as { WAMExtensions?: { assets?: AssetExtension } }).WAMExtensions?.assets;
}

export function hostStorage(instanceId: string): AudioStorage {
  return {
    async save(file): Promise<string> {
      const asset = await assetExtension()?.saveAsset?.(instanceId, 'AUDIO', file, file.name);
      if (!asset?.uri) throw new Error('the host keeps no files');
      return asset.uri;
    },
    load: async (uri) => (await assetExtension()?.loadAsset?.(instanceId, uri))?.content,
  };
}

let opened: UseStore | undefined;

function database(): UseStore {
  return (opened ??= createStore('lowdown', 'audio'));
}

/** IndexedDB, which belongs to the host's site and is shared by all its projects. */
export const browserStorage = {
  async save(file: File): Promise<string> {
    const key = Array.from(crypto.getRandomValues(new Uint32Array(3)), (word) => word.toString(36)).join('');
    await set(key, file, database());
    return key;
  },
  load: async (key: string): Promise<Blob | undefined> => get<Blob>(key, database()),
  remove: async (key: string): Promise<void> => del(key, database()),
  clear: async (): Promise<void> => clear(database()),
  async usage(): Promise<{ count: number; bytes: number }> {
    const files = await values<Blob>(database());
    return { count: files.length, bytes: sum(files.map(({ size }) => size)) };
  },
};

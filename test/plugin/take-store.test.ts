// The limit of the browser's store, with files that only claim their size.
import { beforeEach, expect, it, vi } from 'vitest';
import { listTakes, storeAudio, storeTake } from '../../plugin/storage/take-store';

const { stores, open } = vi.hoisted(() => ({ stores: new Map(), open: [] }));
vi.mock('idb-keyval', () => ({
  createStore: (name) => (_, use) => use(stores.get(name) ?? stores.set(name, new Map()).get(name)),
  get: (key, store) => store('readonly', (map) => map.get(key)),
  set: (key, value, store) => store('readwrite', (map) => map.set(key, value)),
  update: (key, change, store) => store('readwrite', (map) => map.set(key, change(map.get(key)))),
  delMany: (keys, store) => store('readwrite', (map) => keys.forEach((key) => map.delete(key))),
  entries: (store) => store('readonly', (map) => [...map]),
}));
vi.stubGlobal('navigator', {
  locks: { query: async () => ({ held: open.map((key) => ({ name: `lowdown ${key}` })) }) },
});

let time = 0;
vi.spyOn(Date, 'now').mockImplementation(() => ++time);
beforeEach(() => void (stores.clear(), open.splice(0)));

const fileOf = (name, gigabytes) => ({ name, size: gigabytes * 2 ** 30 });
const use = (name) => storeTake({ name, noteCount: 1, state: { audio: { key: name } } });
async function add(...names) {
  for (const name of names) {
    await storeAudio(name, fileOf(name, 0.6));
    await use(name);
  }
}
const withoutAudio = async () =>
  (await listTakes()).takes.filter(({ audioBytes }) => audioBytes === undefined).map(({ name }) => name);

it('drops the audio that was open longest ago, and no more than it must', async () => {
  await add('a', 'b', 'c');
  expect(await withoutAudio()).toEqual([]);
  await use('a');
  await add('d');
  expect(await withoutAudio()).toEqual(['b']);
});

it('never drops audio that is open, or that no take names', async () => {
  await storeAudio('earlier release', fileOf('Take.wav', 1.9));
  open.push('a');
  await add('a', 'b', 'c', 'd');
  expect([await withoutAudio(), (await listTakes()).takes.length]).toEqual([['b'], 5]);
});

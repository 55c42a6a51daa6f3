// The takes that a browser keeps: their notes and edits in one database, and their audio in another.
// docs/state.md describes the format.
import { clear, del, delMany, entries, get, set, update } from 'idb-keyval';
import type { RecentTake } from '../../gui/ports';
import { LARGEST_AUDIO_STORE } from '../../music/limits';
import type { Seconds } from '../../music/units';
import { collectingProblems, Field } from '../../util/field';
import { sum } from '../../util/statistics';
import { stemOf } from '../../util/text';
import { askToPersist, database, isFull, keyFor } from './database';
import { openKeys } from './locks';

const RECORD_VERSION = 1;

/** A take as it is handed to the store. */
export interface TakeToKeep {
  readonly name: string;
  readonly duration: Seconds;
  readonly noteCount: number;
  readonly editCount: number;
  /** A state of the plugin with only the take, its audio, and how it was transcribed. */
  readonly state: unknown;
}

interface TakeRecord extends TakeToKeep {
  readonly version: number;
  /** When it was last changed, and last open, in milliseconds since 1970. */
  readonly changedAt: number;
  readonly usedAt: number;
}

/** Audio that a take names. */
interface NamedAudio {
  readonly key: string;
  readonly size: number;
  readonly usedAt: number;
}

const takes = database('lowdown-takes', 'takes');
const audio = database('lowdown', 'audio');

function audioKeyOf(record: unknown): string | undefined {
  const key = (record as { state?: { audio?: { key?: unknown } } } | undefined)?.state?.audio?.key;
  return typeof key === 'string' ? key : undefined;
}

/** A record that is damaged, or from a newer Lowdown, is listed with what can be read of it. */
function summaryOf(key: string, record: unknown, audioBytes: number | undefined): RecentTake {
  const { attempt } = collectingProblems();
  const field = new Field(record);
  const number = (name: keyof TakeRecord): number | undefined => attempt(() => field.get(name).number(0, 8e15));
  return {
    key,
    name: attempt(() => field.get('name').text()) ?? '',
    changedAt: number('changedAt') ?? 0,
    duration: number('duration'),
    noteCount: number('noteCount') ?? 0,
    editCount: number('editCount') ?? 0,
    audioBytes,
  };
}

/** The oldest of `droppable` that together free `bytes`, or all of them if they do not. */
function oldestFor(droppable: readonly NamedAudio[], bytes: number): NamedAudio[] {
  let freed = 0;
  return droppable.toSorted((a, b) => a.usedAt - b.usedAt).filter(({ size }) => (freed += size) - size < bytes);
}

/** Audio that no take names may be all that is left of a recording, so it is never dropped, and does not count. */
async function namedAudio(): Promise<NamedAudio[]> {
  const usedAt = new Map<string | undefined, number>();
  for (const [, record] of await entries<string, Partial<TakeRecord> | undefined>(takes))
    usedAt.set(audioKeyOf(record), Math.max(usedAt.get(audioKeyOf(record)) ?? 0, Number(record?.usedAt) || 0));
  const files = await entries<string, Blob>(audio);
  return files.flatMap(([key, { size }]) => (usedAt.has(key) ? [{ key, size, usedAt: usedAt.get(key) ?? 0 }] : []));
}

/** Makes room by dropping the oldest audio that is not open, and resolves with how many takes have lost theirs. */
export async function storeAudio(key: string, file: File): Promise<number> {
  askToPersist();
  if (await loadAudio(key)) return 0;
  const [named, isOpen] = await Promise.all([namedAudio(), openKeys()]);
  const droppable = named.filter((each) => !isOpen(each.key));
  const drop = (files: readonly NamedAudio[]): Promise<void> =>
    delMany(
      files.map((each) => each.key),
      audio,
    );
  const excess = sum(named.map(({ size }) => size)) + file.size - LARGEST_AUDIO_STORE;
  try {
    await set(key, file, audio);
    const oldest = oldestFor(droppable, excess);
    await drop(oldest);
    return oldest.length;
  } catch (error) {
    const oldest = oldestFor(droppable, file.size);
    // Nothing is dropped for a file that would still not fit.
    if (!isFull(error) || sum(oldest.map(({ size }) => size)) < file.size) throw error;
    await drop(oldest);
    await set(key, file, audio);
    return oldest.length;
  }
}

export function loadAudio(key: string): Promise<Blob | undefined> {
  return get<Blob>(key, audio);
}

/** Without a key, that of every take. */
export function deleteAudio(key?: string): Promise<void> {
  return key === undefined ? clear(audio) : del(key, audio);
}

/** A take that has been read back has its fields in another order. */
function inOrderOfNames(_: string, value: unknown): unknown {
  const isRecord = typeof value === 'object' && value !== null && !Array.isArray(value);
  return isRecord ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}

/** Resolves with its key. A take that is there already keeps its date. */
export async function storeTake(take: TakeToKeep): Promise<string> {
  askToPersist();
  const [key, now] = [await keyFor(new Blob([JSON.stringify(take.state, inOrderOfNames)])), Date.now()];
  const renewed = (old?: TakeRecord): TakeRecord => ({
    version: RECORD_VERSION,
    ...take,
    changedAt: old?.changedAt ?? now,
    usedAt: now,
  });
  await update(key, renewed, takes);
  return key;
}

/** For a version of a take that a later one has followed. It stays if another Lowdown has it open. */
export async function deleteVersion(key: string): Promise<void> {
  if (!(await openKeys())(key)) await del(key, takes);
}

/** The take's state, or just a file if no take names that audio. */
export async function loadTake(key: string): Promise<{ state: unknown } | { file: File }> {
  const record = await get<unknown>(key, takes);
  if (record !== undefined) return { state: new Field(record).get('state').value };
  const file = await loadAudio(key);
  if (!file) throw new Error('it is no longer in this browser');
  return { file: file instanceof File ? file : new File([file], 'Take') };
}

/** Its audio goes too, unless another take names it or has it open. */
export async function deleteTake(key: string): Promise<void> {
  const audioKey = audioKeyOf(await get(key, takes)) ?? key;
  await del(key, takes);
  const isNamed = (await entries(takes)).some(([, record]) => audioKeyOf(record) === audioKey);
  if (!isNamed && !(await openKeys())(audioKey)) await deleteAudio(audioKey);
}

/** The latest first. Audio that no take names is listed as a take without notes. */
export async function listTakes(): Promise<{ takes: RecentTake[]; audioBytes: number }> {
  const [records, files] = await Promise.all([entries<string>(takes), entries<string, Partial<File> & Blob>(audio)]);
  const sizes = new Map<string | undefined, number>(files.map(([key, { size }]) => [key, size]));
  const named = new Set(records.map(([, record]) => audioKeyOf(record)));
  const listed = [
    ...records.map(([key, record]) => summaryOf(key, record, sizes.get(audioKeyOf(record)))),
    ...files
      .filter(([key]) => !named.has(key))
      .map(([key, { name = '', lastModified = 0, size }]) => ({
        key,
        name: stemOf(name),
        changedAt: lastModified,
        editCount: 0,
        audioBytes: size,
      })),
  ];
  return { takes: listed.sort((a, b) => b.changedAt - a.changedAt), audioBytes: sum([...sizes.values()]) };
}

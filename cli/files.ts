// The file system, with errors that a user can act on.
import { randomUUID } from 'node:crypto';
import { closeSync, fsync, openSync, rmSync, writeFile } from 'node:fs';
import { type FileHandle, mkdir, open, realpath, rename, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { checkSize, LARGEST_DOCUMENT } from '../music/limits';
import type { ByteSource } from '../processor/audio-files/source';
import { messageOf } from '../util/text';
import { UsageError } from './usage';

const CAUSES: Readonly<Partial<Record<string, string>>> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of its path is a file, not a folder',
  EEXIST: 'part of its path is a file, not a folder',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
  ENAMETOOLONG: 'its name is too long',
};

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Puts the file's name before whatever `work` throws. */
export async function concerning<Result>(path: string, work: () => Promise<Result> | Result): Promise<Result> {
  try {
    return await work();
  } catch (cause) {
    if (cause instanceof UsageError) throw cause;
    throw new Error(
      `${path}: ${CAUSES[(cause as NodeJS.ErrnoException | undefined)?.code ?? ''] ?? messageOf(cause)}`,
      { cause },
    );
  }
}

export async function withFile<Result>(path: string, use: (source: ByteSource) => Promise<Result>): Promise<Result> {
  const status = await stat(path);
  if (!status.isFile()) throw new Error(status.isDirectory() ? CAUSES.EISDIR : 'it is not an ordinary file');
  const handle: FileHandle = await open(path);
  const read = async (start: number, length: number): Promise<Uint8Array<ArrayBuffer>> => {
    const { buffer, bytesRead } = await handle.read(new Uint8Array(length), 0, length, start);
    return buffer.subarray(0, bytesRead);
  };
  try {
    return await use({ size: status.size, read });
  } finally {
    await handle.close();
  }
}

export function readDocument(path: string): Promise<Uint8Array> {
  return withFile(path, ({ size, read }) => {
    checkSize(size, LARGEST_DOCUMENT);
    return read(0, size);
  });
}

/** Refuses an output that is one of the inputs, under whatever name or link. */
export async function checkNotInput(outputs: readonly string[], inputs: readonly string[]): Promise<void> {
  const identityOf = (path: string): Promise<string | undefined> =>
    stat(path, { bigint: true }).then(
      ({ dev, ino }) => `${dev} ${ino}`,
      () => undefined,
    );
  const read = new Set(await Promise.all(inputs.map(identityOf)));
  for (const output of outputs) {
    const identity = await identityOf(output);
    if (identity && read.has(identity))
      throw new UsageError(`${output}: it is an input, and inputs are never overwritten`);
  }
}

/** The file has either its old content or all of the new, whatever happens. A link is written through. Call it on the main thread. */
export function writeAtomically(path: string, content: Uint8Array | string): Promise<void> {
  return concerning(path, async () => {
    const target = await realpath(path).catch(() => path);
    const old = await stat(target).catch(() => undefined);
    if (old && !old.isFile()) throw new Error(old.isDirectory() ? CAUSES.EISDIR : 'it is not an ordinary file');
    const draft = join(dirname(target), `.lowdown-${randomUUID()}`);
    await mkdir(dirname(target), { recursive: true });
    const removeDraft = (): void => rmSync(draft, { force: true });
    const onSignal = (signal: NodeJS.Signals): void => {
      removeDraft();
      for (const each of ENDING_SIGNALS) process.off(each, onSignal);
      // With no listener left, the signal ends the process as it would have.
      if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
    };
    for (const signal of ENDING_SIGNALS) process.on(signal, onSignal);
    try {
      // The file is made at once, so that no signal can come between its removal and its making.
      const descriptor = openSync(draft, 'wx', old?.mode);
      await promisify(writeFile)(descriptor, content)
        .then(() => promisify(fsync)(descriptor))
        .finally(() => closeSync(descriptor));
      await rename(draft, target);
    } finally {
      removeDraft();
      for (const signal of ENDING_SIGNALS) process.off(signal, onSignal);
    }
  });
}

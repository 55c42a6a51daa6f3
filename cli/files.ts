// The file system, with errors that a user can act on.
import { randomUUID } from 'node:crypto';
import { type FileHandle, mkdir, open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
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

/** The file has either its old content or all of the new, whatever happens. A link is written through. */
export function writeAtomically(path: string, content: Uint8Array | string): Promise<void> {
  return concerning(path, async () => {
    const target = await realpath(path).catch(() => path);
    const old = await stat(target).catch(() => undefined);
    if (old && !old.isFile()) throw new Error(old.isDirectory() ? CAUSES.EISDIR : 'it is not an ordinary file');
    const draft = join(dirname(target), `.lowdown-${randomUUID()}`);
    await mkdir(dirname(target), { recursive: true });
    try {
      await writeFile(draft, content, { flush: true, mode: old?.mode });
      await rename(draft, target);
    } finally {
      await rm(draft, { force: true });
    }
  });
}

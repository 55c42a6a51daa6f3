// What the readers of audio files share.
import type { Hertz } from '../../music/units';

/** A file that is read where it lies. A read past its end gives what there is. */
export interface ByteSource {
  readonly size: number;
  readonly read: (start: number, length: number) => Promise<Uint8Array<ArrayBuffer>>;
}

/** A segment of decoded sound. One with no channels is skipped. */
export interface Decoded {
  readonly channelData: readonly Float32Array[];
  readonly sampleRate: Hertz;
}

/** Decodes a file from its beginning to its end, a segment at a time, with the share of it that is done. */
export type Decoding = AsyncGenerator<readonly [Decoded, number]>;

export function sourceOf(blob: Blob): ByteSource {
  return {
    size: blob.size,
    read: async (start, length) => new Uint8Array(await blob.slice(start, start + length).arrayBuffer()),
  };
}

export function sliceOf(file: ByteSource, from: number, until: number = file.size): ByteSource {
  const size = Math.max(0, Math.min(until, file.size) - from);
  return { size, read: (start, length) => file.read(from + start, Math.max(0, Math.min(length, size - start))) };
}

/** The files one after another, in pieces of `size` bytes, each with the share that has been read. */
export async function* piecesOf(
  files: readonly ByteSource[],
  size: number,
): AsyncGenerator<readonly [Uint8Array<ArrayBuffer>, number]> {
  const total = files.reduce((length, file) => length + file.size, 0);
  let done = 0;
  for (const file of files) {
    for (let start = 0; start < file.size; start += size) {
      const piece = await file.read(start, size);
      yield [piece, (done += piece.length) / total];
    }
  }
}

export function cutShort(present: number, promised: number): Error {
  return new Error(`it is cut short: it has ${Math.floor((100 * present) / promised)}% of the sound that it promises`);
}

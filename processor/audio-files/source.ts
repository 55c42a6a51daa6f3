// A file that is read where it lies, a piece at a time.

/** A read past the end gives what there is. */
export interface ByteSource {
  readonly size: number;
  readonly read: (start: number, length: number) => Promise<Uint8Array<ArrayBuffer>>;
}

export function sourceOf(blob: Blob): ByteSource {
  return {
    size: blob.size,
    read: async (start, length) => new Uint8Array(await blob.slice(start, start + length).arrayBuffer()),
  };
}

export function sliceOf(file: ByteSource, from: number, until: number = file.size): ByteSource {
  const size = Math.max(0, Math.min(until, file.size) - from);
  return {
    size,
    read: async (start, length) =>
      start < size ? file.read(from + start, Math.min(length, size - start)) : new Uint8Array(),
  };
}

/** The file in pieces of `size` bytes, each with the share that has been read. */
export async function* piecesOf(file: ByteSource, size: number): AsyncGenerator<readonly [Uint8Array, number]> {
  for (let start = 0; start < file.size; start += size) {
    const piece = await file.read(start, size);
    yield [piece, (start + piece.length) / file.size];
  }
}

/** So that a header can be read without checking its length. */
export async function readPadded(file: ByteSource, start: number, length: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(length);
  bytes.set(await file.read(start, length));
  return bytes;
}

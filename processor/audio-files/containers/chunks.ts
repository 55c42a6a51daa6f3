// The chunks that WAV, Wave64, AIFF, CAF and MP4 files are made of.
import { viewOf } from '../../../util/bytes';
import { tagAt } from '../../../util/text';
import { cutShort } from '../errors';
import { type ByteSource, readPadded, sliceOf } from '../source';
import type { Timeline } from '../timeline';
import { tagSizeAt } from './tags';

export interface ChunkLayout {
  /** `head` is padded with zeros. The size is that of the body. */
  header(head: DataView): { readonly nameAt: number; readonly headerSize: number; readonly size: number };
  /** What each chunk is padded to, in bytes. */
  readonly alignment: number;
}

export interface Chunk {
  readonly name: string;
  /** As it is stated, which may be more than `body` has. */
  readonly size: number;
  readonly body: ByteSource;
  /** From the start of the body to the end of the file. */
  readonly rest: ByteSource;
}

const LONGEST_HEADER = 32;
const MOST_CHUNKS = 50_000;
/** Less than this after the last chunk is taken for a program's private data. */
const SHORTEST_STRAY_SOUND = 2 ** 14;

/** RIFF and AIFF. */
export function iffLayout(isLittleEndian: boolean): ChunkLayout {
  return { header: (head) => ({ nameAt: 0, headerSize: 8, size: head.getUint32(4, isLittleEndian) }), alignment: 2 };
}

export async function* chunksOf(file: ByteSource, layout: ChunkLayout): AsyncGenerator<Chunk, void> {
  for (let at = 0, count = 0; at < file.size && count < MOST_CHUNKS; count++) {
    const head = await readPadded(file, at, LONGEST_HEADER);
    const { nameAt, headerSize, size } = layout.header(viewOf(head));
    if (at + headerSize > file.size) return;
    const rest = sliceOf(file, at + headerSize);
    yield { name: tagAt(head, nameAt), size, body: sliceOf(rest, 0, size), rest };
    at += headerSize + Math.max(0, size);
    // Some programs forget the padding.
    const padding = (layout.alignment - (size % layout.alignment)) % layout.alignment;
    if (padding > 0 && at < file.size && (await file.read(at, 1))[0] === 0) at += padding;
  }
}

/** The first chunk of each name, as far as the last that is asked for. */
export async function findChunks<Name extends string>(
  file: ByteSource,
  layout: ChunkLayout,
  names: readonly Name[],
): Promise<Partial<Record<Name, Chunk>>> {
  const found: Partial<Record<Name, Chunk>> = {};
  for await (const chunk of chunksOf(file, layout)) {
    if (names.includes(chunk.name as Name)) found[chunk.name as Name] ??= chunk;
    if (names.every((name) => found[name])) break;
  }
  return found;
}

async function beginsWithChunkOrTag(file: ByteSource, layout: ChunkLayout): Promise<boolean> {
  const head = await file.read(0, LONGEST_HEADER + layout.alignment);
  const padding = Math.max(0, head.subarray(0, layout.alignment).findIndex(Boolean));
  const { value: chunk } = await chunksOf(sliceOf(file, padding), layout).next();
  const isChunk = chunk !== undefined && /^\w[\w -]{3}$/.test(chunk.name) && chunk.size <= chunk.rest.size + 1;
  return isChunk || tagSizeAt(head, padding) > 0;
}

/**
 * The body of the chunk that holds the sound. `size` is undefined if the recorder never set it.
 * One that crashed may have left an old size, which shows in that no chunk follows.
 */
export async function soundIn(
  { rest }: Chunk,
  size: number | undefined,
  layout: ChunkLayout,
  timeline: Timeline,
): Promise<ByteSource> {
  if (size === undefined) return (await beginsWithChunkOrTag(rest, layout)) ? sliceOf(rest, 0, 0) : rest;
  if (size > rest.size + 1) throw cutShort(rest.size, size);
  const after = sliceOf(rest, size);
  if (after.size < SHORTEST_STRAY_SOUND || (await beginsWithChunkOrTag(after, layout))) return sliceOf(rest, 0, size);
  timeline.warn('it holds more sound than it states, and was read to its end');
  return rest;
}

/** In a 32-bit size: a placeholder, which recorders write before they know the real one. */
export function isPlaceholder({ size, rest }: Chunk): boolean {
  return size === 0xffff_ffff || (size >= 0x7e00_0000 && size > rest.size);
}

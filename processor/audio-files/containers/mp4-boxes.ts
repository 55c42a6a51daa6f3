// What the demuxer does not tell of an MP4 file: whether it is whole, where its edit ends, and Apple Lossless's set-up.
import type { Seconds } from '../../../music/units';
import { viewOf } from '../../../util/bytes';
import { sum } from '../../../util/statistics';
import { tagAt } from '../../../util/text';
import { type ByteSource, readPadded } from '../source';
import { type ChunkLayout, chunksOf, findChunks } from './chunks';

const BOXES: ChunkLayout = {
  header(head) {
    const size = head.getUint32(0);
    if (size === 1) return { nameAt: 4, headerSize: 16, size: Number(head.getBigUint64(8)) - 16 };
    return { nameAt: 4, headerSize: 8, size: size === 0 ? Infinity : size - 8 };
  },
  alignment: 1,
};
const LONGEST_BOX = 4096;
const ALAC_BOX = '\0\0\0\x24alac';

export interface Mp4File {
  readonly movie: ByteSource;
  /** The bytes of media in its fragments. No index of the whole says how much there should be. */
  readonly fragmentBytes: number;
}

export async function openMp4(file: ByteSource): Promise<Mp4File> {
  let fragmentBytes = 0;
  let movie: ByteSource | undefined;
  let hasFragments = false;
  for await (const { name, size, body, rest } of chunksOf(file, BOXES)) {
    const isBroken = size < 0 || (size > body.size && size < Infinity);
    if (isBroken && ['moov', 'moof', 'mdat'].includes(name)) throw new Error('it is cut short');
    // Each fragment is found by the size of the one before.
    if (hasFragments && (isBroken || !/^\w{4}$/.test(name)) && rest.size > LONGEST_BOX)
      throw new Error(`it is damaged at ${Math.floor(100 * (1 - rest.size / file.size))}% of its length`);
    if (hasFragments && name === 'mdat') fragmentBytes += body.size;
    hasFragments ||= name === 'moof';
    if (name === 'moov') movie ??= body;
  }
  if (!movie) throw new Error('it is cut short or damaged: it has no index of its sound');
  return { movie, fragmentBytes };
}

/** The start of the box at `path`, padded with zeros. */
async function boxAt(parent: ByteSource, path: string): Promise<DataView> {
  let box: ByteSource | undefined = parent;
  for (const name of path.split('/')) box = box && (await findChunks(box, BOXES, [name]))[name]?.body;
  return viewOf(box ? await readPadded(box, 0, LONGEST_BOX) : new Uint8Array(LONGEST_BOX));
}

/** A track's id and a movie's time scale follow two dates, which are longer in version 1. */
function afterDates(header: DataView): number {
  return header.getUint32(header.getUint8(0) === 1 ? 20 : 12);
}

function editsIn(list: DataView): { duration: number; isEmpty: boolean }[] {
  const isLong = list.getUint8(0) === 1;
  const size = isLong ? 20 : 12;
  return Array.from({ length: Math.min(list.getUint32(4), Math.floor(LONGEST_BOX / size) - 1) }, (_, i) => {
    const at = 8 + i * size;
    const duration = isLong ? Number(list.getBigUint64(at)) : list.getUint32(at);
    return { duration, isEmpty: list.getInt32(at + (isLong ? 12 : 4)) === -1 };
  });
}

export interface Mp4Track {
  /** Where the track is trimmed, in the movie's time. */
  readonly end: Seconds;
  /** Whether its edit list cuts or rearranges it. */
  readonly hasCuts: boolean;
  readonly alacCookie?: Uint8Array;
}

export async function mp4TrackOf(movie: ByteSource, id: number): Promise<Mp4Track | undefined> {
  for await (const { name, body } of chunksOf(movie, BOXES)) {
    if (name !== 'trak' || afterDates(await boxAt(body, 'tkhd')) !== id) continue;
    const edits = editsIn(await boxAt(body, 'edts/elst'));
    const played = edits.filter(({ isEmpty }) => !isEmpty);
    // The edit of a file in fragments may cover only the first. A duration is rounded down to the movie's tick.
    const isFragmented = 'mvex' in (await findChunks(movie, BOXES, ['mvex']));
    const isTrimmed = played.length === 1 && played[0].duration > 0 && !isFragmented;
    const end = (sum(edits.map(({ duration }) => duration)) + 1) / afterDates(await boxAt(movie, 'mvhd'));
    const description = new Uint8Array((await boxAt(body, 'mdia/minf/stbl/stsd')).buffer);
    const alac = tagAt(description, 0, LONGEST_BOX).indexOf(ALAC_BOX);
    return {
      end: isTrimmed ? end : Infinity,
      hasCuts: played.length > 1,
      alacCookie: alac < 0 ? undefined : description.subarray(alac + 12, alac + 36),
    };
  }
  return undefined;
}

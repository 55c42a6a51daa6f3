// Tags, which may stand before any format, and between or after the frames of some.
import { viewOf } from '../../../util/bytes';
import { tagAt } from '../../../util/text';
import { type ByteSource, sliceOf } from '../source';

export const LONGEST_TAG_HEADER = 32;
const ID3V1_SIZE = 128;

/** The size of the ID3 or APE tag that begins here, with its cover art; zero if none does. */
export function tagSizeAt(bytes: Uint8Array, at: number): number {
  if (!'ITA'.includes(String.fromCharCode(bytes[at]))) return 0;
  const head = bytes.subarray(at, at + LONGEST_TAG_HEADER);
  if (head.length >= 10 && tagAt(head, 0, 3) === 'ID3' && head[3] <= 4)
    return head.subarray(6, 10).reduce((total, byte) => 128 * total + (byte & 127), 0) + (head[5] & 16 ? 20 : 10);
  if (head.length === LONGEST_TAG_HEADER && tagAt(head, 0, 8) === 'APETAGEX') {
    const isHeader = (head[23] & 32) !== 0;
    return LONGEST_TAG_HEADER + (isHeader ? viewOf(head).getUint32(12, true) : 0);
  }
  return tagAt(head, 0, 3) === 'TAG' ? ID3V1_SIZE : 0;
}

export async function pastTags(file: ByteSource): Promise<ByteSource> {
  for (let at = 0; at < file.size;) {
    const size = tagSizeAt(await file.read(at, LONGEST_TAG_HEADER), 0);
    if (size === 0) return sliceOf(file, at);
    at += size;
  }
  throw new Error('it is cut short: it ends within its tags');
}

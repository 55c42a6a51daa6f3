// Most M4A files keep their index after the sound, and the decoder must hold all that comes before the index.
// Moving it ahead lets a long file be decoded a piece at a time.
import { checkDuration, checkSize, LARGEST_DOCUMENT } from '../../music/limits';
import { tagAt } from '../../util/text';
import { type ByteSource, sliceOf, sourceOf } from './source';

const CONTAINERS = ['moov', 'trak', 'mdia', 'minf', 'stbl'];
const MOST_BOXES = 10_000;

/** Adds `shift` to every position of sound in the index, and checks the length that it states. */
function amend(boxes: Uint8Array, shift: number, depth: number): void {
  const view = new DataView(boxes.buffer, boxes.byteOffset, boxes.length);
  for (let at = 0; at + 16 <= boxes.length;) {
    const end = Math.min(boxes.length, at + Math.max(8, view.getUint32(at)));
    const type = tagAt(boxes, at + 4);
    if (type === CONTAINERS[depth]) amend(boxes.subarray(at + 8, end), shift, depth + 1);
    if (type === 'mvhd' && boxes[at + 8] === 0 && at + 28 <= end)
      checkDuration(view.getUint32(at + 24) / view.getUint32(at + 20));
    for (let i = at + 16; type === 'stco' && i + 4 <= end; i += 4) view.setUint32(i, view.getUint32(i) + shift);
    for (let i = at + 16; type === 'co64' && i + 8 <= end; i += 8)
      view.setBigUint64(i, view.getBigUint64(i) + BigInt(shift));
    at = end;
  }
}

/** The parts of the file in their new order. */
export async function indexFirst(file: ByteSource): Promise<ByteSource[]> {
  const places = new Map<string, { at: number; size: number }>();
  for (let at = 0, count = 0; at + 16 <= file.size && count < MOST_BOXES; count++) {
    const head = await file.read(at, 16);
    const view = new DataView(head.buffer);
    const size = Math.max(
      8,
      view.getUint32(0) === 1 ? Number(view.getBigUint64(8)) : view.getUint32(0) || file.size - at,
    );
    if (at + size > file.size) throw new Error('it is cut short');
    if (!places.has(tagAt(head, 4))) places.set(tagAt(head, 4), { at, size });
    at += size;
  }
  const [index, sound] = [places.get('moov'), places.get('mdat')];
  if (!index || !sound) throw new Error('it is cut short or damaged: it has no index of its sound');
  checkSize(index.size, LARGEST_DOCUMENT);
  const boxes = await file.read(index.at, index.size);
  amend(boxes, index.size, 0);
  return index.at < sound.at
    ? [file]
    : [sliceOf(file, 0, sound.at), sourceOf(new Blob([boxes])), sliceOf(file, sound.at, index.at)];
}

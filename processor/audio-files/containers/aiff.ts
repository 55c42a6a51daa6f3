// AIFF and AIFF-C.
import { viewOf } from '../../../util/bytes';
import { tagAt } from '../../../util/text';
import type { SampleFormat } from '../codecs/decoder';
import { readPcm } from '../codecs/pcm';
import { cutShort, incompleteHeader, unreadCodec } from '../errors';
import { type ByteSource, sliceOf } from '../source';
import type { Timeline } from '../timeline';
import { findChunks, iffLayout, isPlaceholder, soundIn } from './chunks';

const LAYOUT = iffLayout(false);
/** The sound's chunk begins with the offset of the samples, and a block size. */
const PREAMBLE = 8;
/** By compression type: how each differs from big-endian integers of the stated size. */
const CODINGS = new Map<string, Partial<SampleFormat>>([
  ['none', {}],
  ['twos', {}],
  ['in24', { bytes: 3 }],
  ['in32', { bytes: 4 }],
  ['sowt', { isBigEndian: false }],
  ['raw ', { coding: 'unsigned' }],
  ['fl32', { coding: 'float', bytes: 4 }],
  ['fl64', { coding: 'float', bytes: 8 }],
  ['alaw', { coding: 'alaw', bytes: 1 }],
  ['ulaw', { coding: 'ulaw', bytes: 1 }],
]);

/** An 80-bit floating-point number. */
function extendedAt(view: DataView, at: number): number {
  return view.getUint32(at + 2) * 2 ** (view.getUint16(at) - 16_383 - 31);
}

export async function readAiff(file: ByteSource, timeline: Timeline): Promise<void> {
  const { COMM: common, SSND: data } = await findChunks(sliceOf(file, 12), LAYOUT, ['COMM', 'SSND']);
  const description = await common?.body.read(0, 22);
  if (!description || description.length < 18 || !data || data.rest.size < PREAMBLE) throw incompleteHeader();
  const isCompressed = tagAt(await file.read(8, 4), 0) === 'AIFC' && description.length === 22;
  const compression = isCompressed ? tagAt(description, 18).toLowerCase() : 'none';
  if (!CODINGS.has(compression)) throw unreadCodec(compression);
  const view = viewOf(description);
  const format = {
    coding: 'signed' as const,
    bytes: Math.ceil(view.getUint16(6) / 8),
    isBigEndian: true,
    channels: view.getUint16(0),
    rate: extendedAt(view, 8),
    ...CODINGS.get(compression),
  };
  const isSet = data.size > PREAMBLE && !isPlaceholder(data);
  const sound = await soundIn(data, isSet ? data.size : undefined, LAYOUT, timeline);
  const samples = sliceOf(sound, PREAMBLE + viewOf(await data.rest.read(0, 4)).getUint32(0));
  const [frames, promised] = [samples.size / format.bytes / format.channels, view.getUint32(2)];
  if (isSet && frames < promised - 1) throw cutShort(frames, promised);
  return readPcm(samples, format, timeline);
}

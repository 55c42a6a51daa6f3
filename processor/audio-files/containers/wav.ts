// WAV, and its two forms for files over 4 GB: RF64 and Wave64.
import { viewOf } from '../../../util/bytes';
import { tagAt } from '../../../util/text';
import type { SampleFormat } from '../codecs/decoder';
import { readPcm, wavDecoderFor } from '../codecs/pcm';
import { incompleteHeader, unreadCodec } from '../errors';
import { type ByteSource, piecesOf, sliceOf } from '../source';
import type { Timeline } from '../timeline';
import { type Chunk, type ChunkLayout, findChunks, iffLayout, isPlaceholder, soundIn } from './chunks';

const RIFF = iffLayout(true);
/** A chunk's name is a GUID that begins with RIFF's name for it. Its size includes its header. */
const WAVE64: ChunkLayout = {
  header: (head) => ({ nameAt: 0, headerSize: 24, size: Number(head.getBigInt64(16, true)) - 24 }),
  alignment: 8,
};
const CODINGS: Partial<Record<number, SampleFormat['coding']>> = { 1: 'signed', 3: 'float', 6: 'alaw', 7: 'ulaw' };
const ADPCM = [0x02, 0x11];
const MPEG = [0x50, 0x55];
const EXTENSIBLE = 0xfffe;
const LONGEST_DESCRIPTION = 4096;
const ADPCM_PIECE = 2 ** 16;

/** RF64 has its sizes in its first chunk. */
async function sizeOfSound(chunks: ByteSource, data: Chunk): Promise<number | undefined> {
  const first = await chunks.read(0, 24);
  const long = first.length === 24 && tagAt(first, 0) === 'ds64' ? Number(viewOf(first).getBigInt64(16, true)) : 0;
  if (long > 0) return long;
  return data.size === 0 || isPlaceholder(data) ? undefined : data.size;
}

/** A sample of 12 or 20 bits fills whole bytes from the top, and one of 24 may be stored in four. */
function sampleSizeOf(description: DataView): number {
  const [channels, rate] = [description.getUint16(2, true), description.getUint32(4, true)];
  const byFrame = description.getUint16(12, true) / channels;
  const bySecond = description.getUint32(8, true) / rate / channels;
  const least = Math.ceil(description.getUint16(14, true) / 8);
  if (byFrame === least || bySecond === least) return least;
  if (least === 3 && byFrame === 4) return byFrame;
  throw new Error('its header is damaged: its channels and sample size do not agree with its frame size');
}

async function readAdpcm(sound: ByteSource, description: Uint8Array, timeline: Timeline): Promise<void> {
  const view = viewOf(description);
  const [channels, blockSize] = [view.getUint16(2, true), view.getUint16(12, true)];
  const samplesPerBlock = description.length >= 20 ? view.getUint16(18, true) : 0;
  const predictors = view.getUint16(0, true) === 2 && description.length >= 22 ? view.getUint16(20, true) : 0;
  const fits = samplesPerBlock * channels <= 2 * blockSize && description.length >= 20 + 4 * predictors;
  if (!(channels > 0 && blockSize >= 7 * channels && fits)) throw incompleteHeader();
  if (view.getUint16(14, true) !== 4) throw unreadCodec('ADPCM of other than 4 bits');
  const decode = wavDecoderFor(description);
  for await (const [piece, done] of piecesOf(sound, ADPCM_PIECE)) {
    timeline.add(decode(piece));
    await timeline.progress.report(done);
  }
}

export async function readWav(file: ByteSource, timeline: Timeline): Promise<void> {
  const isWave64 = tagAt(await file.read(0, 4), 0) === 'riff';
  const [chunks, layout] = isWave64 ? [sliceOf(file, 40), WAVE64] : [sliceOf(file, 12), RIFF];
  const { 'fmt ': format, data } = await findChunks(chunks, layout, ['fmt ', 'data']);
  const description = await format?.body.read(0, LONGEST_DESCRIPTION);
  if (!description || description.length < 16 || !data) throw incompleteHeader();
  const isSet = data.size > 0 && Number.isSafeInteger(data.size);
  const size = isWave64 ? (isSet ? data.size : undefined) : await sizeOfSound(chunks, data);
  const sound = await soundIn(data, size, layout, timeline);

  const view = viewOf(description);
  const tag = view.getUint16(view.getUint16(0, true) === EXTENSIBLE && description.length >= 40 ? 24 : 0, true);
  if (MPEG.includes(tag)) return (await import('./mp3')).readMp3(sound, timeline);
  if (ADPCM.includes(tag)) return readAdpcm(sound, description, timeline);
  const coding = CODINGS[tag];
  if (!coding) throw unreadCodec(`WAV format 0x${tag.toString(16)}`);
  const [channels, rate, bytes] = [view.getUint16(2, true), view.getUint32(4, true), sampleSizeOf(view)];
  const isUnsigned = coding === 'signed' && bytes === 1;
  return readPcm(
    sound,
    { coding: isUnsigned ? 'unsigned' : coding, bytes, isBigEndian: false, channels, rate },
    timeline,
  );
}

// FLAC, MP3, Ogg and M4A. Each decoder is loaded when it is first needed, and drops the start delay that a file states.
import { checkDuration } from '../../music/limits';
import { sum } from '../../util/statistics';
import { tagAt } from '../../util/text';
import { indexFirst } from './mp4-index';
import { type ByteSource, cutShort, type Decoded, type Decoding, piecesOf, sliceOf } from './source';

/** Small, since a piece of compressed silence can unpack to minutes. */
const PIECE = 2 ** 15;
const OGG_HEADER = 27;
const LONGEST_OGG_PAGE = 65_307;
const BROWSER_RATE = 48_000;

interface StreamDecoder {
  readonly ready?: Promise<void>;
  decode(piece: Uint8Array): Decoded | Promise<Decoded>;
  flush?(): Decoded | Promise<Decoded>;
  free(): void;
}

/** Returns how many frames it decoded. */
async function* stream(
  parts: readonly ByteSource[],
  decoder: StreamDecoder,
): AsyncGenerator<readonly [Decoded, number], number> {
  await decoder.ready;
  let frames = 0;
  const counted = (decoded: Decoded): Decoded => ((frames += decoded.channelData.at(0)?.length ?? 0), decoded);
  try {
    for await (const [piece, done] of piecesOf(parts, PIECE)) yield [counted(await decoder.decode(piece)), done];
    if (decoder.flush) yield [counted(await decoder.flush()), 1];
    return frames;
  } catch (cause) {
    if (cause instanceof TypeError || cause instanceof RangeError)
      throw new Error('its sound is damaged or missing', { cause });
    throw cause;
  } finally {
    decoder.free();
  }
}

export async function* decodeFlac(file: ByteSource): Decoding {
  const head = await file.read(0, 42);
  if (head.length < 42) throw new Error('it is cut short: its header is incomplete');
  const info = new DataView(head.buffer).getBigUint64(18);
  const [rate, promised] = [Number(info >> 44n), Number(info % 2n ** 36n)];
  checkDuration(promised / rate);
  // The frames are found past the tags and pictures, in which the decoder could take stray bytes for one.
  let start = 4;
  for (let isLast = false; !isLast && start + 4 <= file.size;) {
    const block = new DataView((await file.read(start, 4)).buffer).getUint32(0);
    isLast = block >= 2 ** 31 || block === 0;
    start += 4 + (block % 2 ** 24);
  }
  const { FLACDecoder } = await import('@wasm-audio-decoders/flac');
  const frames = yield* stream([sliceOf(file, start)], new FLACDecoder());
  if (frames < promised - rate / 4) throw cutShort(frames, promised);
}

export async function* decodeMp3(file: ByteSource): Decoding {
  // The first frame may be a table of contents. If its first two flags are set, the file's length is its third word.
  const head = await file.read(0, 64);
  const table = /(Xing|Info)\0\0\0.{9}/s.exec(tagAt(head, 0, 64));
  const promised = table && head[table.index + 7] % 4 === 3 ? new DataView(head.buffer).getUint32(table.index + 12) : 0;
  if (file.size < 0.98 * promised) throw cutShort(file.size, promised);
  const { MPEGDecoder } = await import('mpg123-decoder');
  yield* stream([file], new MPEGDecoder({ enableGapless: true }));
}

async function endsWithinPage(file: ByteSource): Promise<boolean> {
  const tail = await file.read(Math.max(0, file.size - LONGEST_OGG_PAGE), LONGEST_OGG_PAGE);
  const page = tail.subarray(tail.findLastIndex((byte, at) => byte === 0x4f && tagAt(tail, at, 5) === 'OggS\0'));
  const segments = page.subarray(OGG_HEADER, OGG_HEADER + page[OGG_HEADER - 1]);
  return !(OGG_HEADER + page[OGG_HEADER - 1] + sum(segments) <= page.length);
}

export async function* decodeOgg(file: ByteSource): Decoding {
  const head = tagAt(await file.read(0, 64), 0, 64);
  if (await endsWithinPage(file)) throw new Error('it is cut short: it ends in the middle of a page');
  if (head.includes('OpusHead')) yield* stream([file], new (await import('ogg-opus-decoder')).OggOpusDecoder());
  else if (head.includes('FLAC')) yield* stream([file], new (await import('@wasm-audio-decoders/flac')).FLACDecoder());
  else if (head.includes('vorbis'))
    yield* stream([file], new (await import('@wasm-audio-decoders/ogg-vorbis')).OggVorbisDecoder());
  else throw new Error('it is an Ogg file that holds neither Vorbis, Opus nor FLAC');
}

/** The AAC decoder is under the GPL, so it is a package of its own and in no bundle. A page uses the browser's. */
export async function* decodeAac(file: ByteSource): Decoding {
  if (typeof OfflineAudioContext !== 'undefined') {
    const buffer = await new OfflineAudioContext(1, 1, BROWSER_RATE).decodeAudioData(
      (await file.read(0, file.size)).buffer,
    );
    const channels = Array.from({ length: buffer.numberOfChannels }, (_, channel) => buffer.getChannelData(channel));
    for (let start = 0; start < buffer.length; start += BROWSER_RATE) {
      yield [
        {
          channelData: channels.map((samples) => samples.subarray(start, start + BROWSER_RATE)),
          sampleRate: BROWSER_RATE,
        },
        start / buffer.length,
      ];
    }
    return;
  }
  const isMp4 = tagAt(await file.read(4, 4), 0) === 'ftyp';
  if (isMp4) yield* stream(await indexFirst(file), await (await import('@audio/decode-mp4')).decoder());
  else yield* stream([file], await (await import('@audio/decode-aac')).decoder());
}

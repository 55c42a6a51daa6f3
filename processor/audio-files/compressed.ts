// FLAC, MP3, Ogg and M4A. Each decoder is loaded when it is first needed, and drops the start delay that a file states.
import { checkDuration } from '../../music/limits';
import { tagAt } from '../../music/text';
import { indexFirst } from './mp4-index';
import { type ByteSource, type Decoded, type Decoding, piecesOf, sliceOf } from './source';

/** Small, since a piece of compressed silence can unpack to minutes. */
const PIECE = 2 ** 15;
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
  if (frames < promised - rate / 4)
    throw new Error(`it is cut short: it has ${Math.floor((100 * frames) / promised)}% of the sound that it promises`);
}

export async function* decodeMp3(file: ByteSource): Decoding {
  const { MPEGDecoder } = await import('mpg123-decoder');
  yield* stream([file], new MPEGDecoder({ enableGapless: true }));
}

export async function* decodeOgg(file: ByteSource): Decoding {
  const head = tagAt(await file.read(0, 64), 0, 64);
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
  const { decoder } = await import('@audio/decode-aac');
  yield* stream(await indexFirst(file), await decoder());
}

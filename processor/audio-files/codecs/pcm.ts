// Uncompressed samples. Every layout is turned into WAV's, for the one decoder.
import { decoder as wavDecoder } from '@audio/decode-wav';
import { checkDuration } from '../../../music/limits';
import type { Hertz } from '../../../music/units';
import { joinBytes, viewOf } from '../../../util/bytes';
import { encodeText } from '../../../util/text';
import { unreadCodec } from '../errors';
import { type ByteSource, piecesOf } from '../source';
import type { Decoded, Timeline } from '../timeline';
import { oneByOne, type PacketDecoder, type SampleFormat, type Track } from './decoder';

export interface PcmFormat extends SampleFormat {
  readonly rate: Hertz;
  readonly channels: number;
}

const PIECE = 2 ** 19;
/** WAV's number for each coding, and the sizes that it comes in. */
const CODINGS: Record<SampleFormat['coding'], { tag: number; sizes: readonly number[] }> = {
  signed: { tag: 1, sizes: [1, 2, 3, 4] },
  unsigned: { tag: 1, sizes: [1] },
  float: { tag: 3, sizes: [4, 8] },
  alaw: { tag: 6, sizes: [1] },
  ulaw: { tag: 7, sizes: [1] },
};

/** Decodes the sound that a `fmt ` chunk describes, in pieces of any size. */
export function wavDecoderFor(description: Uint8Array): (piece: Uint8Array) => Decoded {
  const header = joinBytes([encodeText('RIFF\0\0\0\0WAVEfmt \0\0\0\0'), description, encodeText('data\0\0\0\0')]);
  viewOf(header).setUint32(16, description.length, true);
  const decoder = wavDecoder();
  decoder.decode(header);
  return (piece) => decoder.decode(piece);
}

function describe({ coding, bytes, rate, channels }: PcmFormat): Uint8Array {
  if (!(channels > 0 && bytes > 0 && channels * bytes < 2 ** 16))
    throw new Error('its header is damaged: it states no usable channels or sample size');
  if (!CODINGS[coding].sizes.includes(bytes)) throw unreadCodec(`${8 * bytes}-bit ${coding}`);
  const description = new Uint8Array(16);
  const view = viewOf(description);
  view.setUint16(0, CODINGS[coding].tag, true);
  view.setUint16(2, channels, true);
  view.setUint32(4, Math.round(rate), true);
  view.setUint16(12, channels * bytes, true);
  view.setUint16(14, 8 * bytes, true);
  return description;
}

/** WAV is little-endian, and its 8-bit samples are unsigned. */
function asInWav(piece: Uint8Array, { coding, bytes, isBigEndian }: SampleFormat): Uint8Array {
  if (coding === 'signed' && bytes === 1) return piece.map((byte) => byte ^ 0x80);
  if (!isBigEndian) return piece;
  const swapped = new Uint8Array(piece.length);
  for (let at = 0; at < piece.length; at += bytes)
    for (let i = 0; i < bytes; i++) swapped[at + i] = piece[at + bytes - 1 - i];
  return swapped;
}

export function openPcm({ sampleFormat, rate, channels }: Track): PacketDecoder {
  if (!sampleFormat) throw new Error('the track has no sample format');
  const decode = wavDecoderFor(describe({ ...sampleFormat, rate, channels }));
  const frameSize = channels * sampleFormat.bytes;
  return oneByOne((packet) => (packet.length % frameSize === 0 ? decode(asInWav(packet, sampleFormat)) : undefined));
}

/** `samples` holds nothing else. */
export async function readPcm(samples: ByteSource, format: PcmFormat, timeline: Timeline): Promise<void> {
  const decode = wavDecoderFor(describe(format));
  const frameSize = format.channels * format.bytes;
  checkDuration(samples.size / frameSize / (format.rate || Infinity));
  for await (const [piece, done] of piecesOf(samples, frameSize * Math.ceil(PIECE / frameSize))) {
    timeline.add(decode(asInWav(piece, format)));
    await timeline.progress.report(done);
  }
}

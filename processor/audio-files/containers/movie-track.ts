// The demuxer's description of a track, as the decoders want it.
import type { InputAudioTrack } from 'mediabunny';
import type { Seconds } from '../../../music/units';
import { AAC_FRAME, AAC_RATES, aacConfigOf } from '../codecs/aac-config';
import type { SampleFormat, Track } from '../codecs/decoder';
import { DECODER_DELAY, USUAL_ENCODER_DELAY } from '../codecs/mp3-frame';
import { preSkipOf } from '../codecs/opus-head';
import { incompleteHeader, unreadCodec } from '../errors';

/** "fLaC" and a block's header stand before the STREAMINFO. */
const FLAC_PREAMBLE = 8;

/** From WebCodecs' names, such as `pcm-s24be`. */
function sampleFormatOf(codec: string): SampleFormat | undefined {
  if (codec === 'alaw' || codec === 'ulaw') return { coding: codec, bytes: 1, isBigEndian: false };
  const [, letter, bits, order] = /^pcm-([suf])(\d+)(be)?$/.exec(codec) ?? [];
  if (!letter) return undefined;
  const coding = letter === 'f' ? 'float' : letter === 's' ? 'signed' : 'unsigned';
  return { coding, bytes: Number(bits) / 8, isBigEndian: order === 'be' };
}

/** Vorbis's three headers are laced: their count less one, and then the sizes of two, each a sum that ends below 255. */
function unlace(laced: Uint8Array): Uint8Array[] {
  let at = 1;
  const [first, second] = [0, 0].map((size) => {
    while (laced[at] === 255) size += laced[at++];
    return size + laced[at++];
  });
  return [
    laced.subarray(at, at + first),
    laced.subarray(at + first, at + first + second),
    laced.subarray(at + first + second),
  ];
}

export async function trackOf(audio: InputAudioTrack, alacCookie: Uint8Array | undefined): Promise<Track> {
  const codec = await audio.getCodec();
  const format = { rate: await audio.getSampleRate(), channels: await audio.getNumberOfChannels() };
  if (!codec && alacCookie) return { ...format, codec: 'alac', headers: [alacCookie] };
  const sampleFormat = codec && sampleFormatOf(codec);
  if (sampleFormat) return { ...format, codec: 'pcm', headers: [], sampleFormat };
  if (codec === 'mp3') return { ...format, codec, headers: [] };
  if (codec !== 'aac' && codec !== 'opus' && codec !== 'flac' && codec !== 'vorbis')
    throw unreadCodec(codec ?? String(await audio.getInternalCodecId()));
  const header = (await audio.getDecoderConfig())?.description;
  if (!(header instanceof Uint8Array)) {
    if (codec === 'opus') return { ...format, codec, headers: [] };
    throw incompleteHeader();
  }
  const headers = codec === 'vorbis' ? unlace(header) : [header.subarray(codec === 'flac' ? FLAC_PREAMBLE : 0)];
  return { ...format, codec, headers };
}

/** The silence that the codec puts before the sound, for a file that does not state it. */
export function usualDelayOf(track: Track): Seconds {
  if (track.codec === 'aac') return AAC_FRAME / (AAC_RATES.at(aacConfigOf(track).rateIndex) ?? track.rate);
  if (track.codec === 'mp3') return (USUAL_ENCODER_DELAY + DECODER_DELAY) / track.rate;
  return track.codec === 'opus' ? preSkipOf(track.headers.at(0)) : 0;
}

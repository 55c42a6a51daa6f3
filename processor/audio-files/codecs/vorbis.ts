import { OggVorbisDecoder } from '@wasm-audio-decoders/ogg-vorbis';
import { oneByOne, type PacketDecoder, type Track } from './decoder';

type Pages = Parameters<OggVorbisDecoder['decodeOggPages']>[0];

export async function openVorbis({ headers: [identification, , setup] }: Track): Promise<PacketDecoder> {
  const decoder = new OggVorbisDecoder();
  await decoder.ready;
  // The decoder takes parsed Ogg pages, so each packet is given the shape of one.
  const page = (data: Uint8Array, packets: Uint8Array[]): Pages =>
    [
      { data, codecFrames: packets.map((packet) => ({ data: packet, header: { vorbisSetup: setup } })) },
    ] as unknown as Pages;
  await decoder.decodeOggPages(page(identification, []));
  return oneByOne(async (packet) => {
    const sound = await decoder.decodeOggPages(page(new Uint8Array(), [packet]));
    return sound.errors.length === 0 ? sound : undefined;
  });
}

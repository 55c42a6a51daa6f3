import { checkSampleRate } from '../../take/take';
import { unreadCodec } from '../errors';
import type { Decoded } from '../timeline';
import type { Codec, PacketDecoder, Track } from './decoder';

export interface Packet {
  /** The same object for as long as the same decoder goes on. */
  readonly track: Track;
  readonly data: Uint8Array;
}

/** A browser's decoder is slow to start, so it is given this many packets at once. */
const BATCH = 64;
const MOST_CHANNELS = 256;

/** Each is loaded when it is first needed. */
const DECODERS: Record<Codec, (track: Track) => Promise<PacketDecoder>> = {
  aac: async (track) => (await import('./aac')).openAac(track),
  alac: async (track) => (await import('./aac')).openAlac(track),
  flac: async (track) => (await import('./flac')).openFlac(track),
  mp3: async () => (await import('./mp3')).openMp3(),
  opus: async (track) => (await import('./opus')).openOpus(track),
  vorbis: async (track) => (await import('./vorbis')).openVorbis(track),
  pcm: async (track) => (await import('./pcm')).openPcm(track),
};

function open(track: Track): Promise<PacketDecoder> {
  checkSampleRate(track.rate);
  if (!(track.channels >= 1 && track.channels <= MOST_CHANNELS))
    throw new Error(`its header is damaged: it states ${track.channels} channels`);
  return DECODERS[track.codec](track).catch((cause: unknown) => {
    throw unreadCodec(track.codec, cause);
  });
}

async function* batchesOf<Item extends Packet>(packets: AsyncIterable<Item>): AsyncGenerator<Item[]> {
  const batch: Item[] = [];
  for await (const packet of packets) {
    if (batch.length === BATCH || (batch.length > 0 && packet.track !== batch[0].track)) yield batch.splice(0);
    batch.push(packet);
  }
  if (batch.length > 0) yield batch;
}

/** Each packet with its sound, or with nothing if it is damaged. */
export async function* decodePackets<Item extends Packet>(
  packets: AsyncIterable<Item>,
): AsyncGenerator<readonly [Item, Decoded | undefined]> {
  let current: { track: Track; decoder: PacketDecoder } | undefined;
  try {
    for await (const batch of batchesOf(packets)) {
      const [{ track }] = batch;
      if (track !== current?.track) {
        const decoder = await open(track);
        current?.decoder.free?.();
        current = { track, decoder };
      }
      const sounds = await current.decoder.decode(batch.map(({ data }) => data));
      yield* batch.map((packet, i) => [packet, sounds[i]] as const);
    }
  } finally {
    current?.decoder.free?.();
  }
}

// What every codec offers to the containers.
import type { Hertz } from '../../../music/units';
import type { Decoded } from '../timeline';

export type Codec = 'aac' | 'alac' | 'flac' | 'mp3' | 'opus' | 'vorbis' | 'pcm';

export interface SampleFormat {
  readonly coding: 'signed' | 'unsigned' | 'float' | 'alaw' | 'ulaw';
  readonly bytes: number;
  readonly isBigEndian: boolean;
}

export interface Track {
  readonly codec: Codec;
  readonly rate: Hertz;
  readonly channels: number;
  /** What the codec's decoder is set up with, such as FLAC's STREAMINFO. Only Vorbis has more than one. */
  readonly headers: readonly Uint8Array[];
  /** For PCM. */
  readonly sampleFormat?: SampleFormat;
}

export interface PacketDecoder {
  /** For each packet its sound, `PRIMING` if it only starts the decoder, or nothing if it is damaged. */
  decode(packets: readonly Uint8Array[]): Promise<(Decoded | undefined)[]>;
  /** Only for a decoder whose memory does not go with it. */
  free?(): void;
}

export const PRIMING: Decoded = { channelData: [], sampleRate: 0 };

type DecodeOne = (packet: Uint8Array) => Promise<Decoded | undefined> | Decoded | undefined;

async function attempt(decode: DecodeOne, packet: Uint8Array): Promise<Decoded | undefined> {
  try {
    return packet.length > 0 ? await decode(packet) : undefined;
  } catch {
    return undefined;
  }
}

/** For a decoder that takes one packet at a time, and may throw on a damaged one. */
export function oneByOne(decode: DecodeOne): PacketDecoder {
  return {
    async decode(packets) {
      const sounds: (Decoded | undefined)[] = [];
      for (const packet of packets) sounds.push(await attempt(decode, packet));
      return sounds;
    },
  };
}

/** The same for a decoder that a damaged packet can spoil for all that follow. It is started afresh. */
export async function restartingOnDamage(start: () => Promise<DecodeOne>): Promise<PacketDecoder> {
  let decode = await start();
  return oneByOne(async (packet) => {
    const sound = await attempt(decode, packet);
    if (!sound) decode = await start();
    return sound;
  });
}

import { OpusDecoder } from 'opus-decoder';
import { type PacketDecoder, restartingOnDamage, type Track } from './decoder';
import { channelMappingOf } from './opus-head';

export function openOpus({ channels, headers }: Track): Promise<PacketDecoder> {
  const head = headers.at(0);
  return restartingOnDamage(async () => {
    const decoder = new OpusDecoder({ channels: head?.[9] ?? channels, ...channelMappingOf(head) });
    await decoder.ready;
    return (packet) => {
      const sound = decoder.decodeFrame(packet);
      return sound.errors.length === 0 ? sound : undefined;
    };
  });
}

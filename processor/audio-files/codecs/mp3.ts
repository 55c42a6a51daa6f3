import { MPEGDecoder } from 'mpg123-decoder';
import { type PacketDecoder, PRIMING, restartingOnDamage } from './decoder';
import { contentsOf } from './mp3-frame';

export function openMp3(): Promise<PacketDecoder> {
  return restartingOnDamage(async () => {
    const decoder = new MPEGDecoder({ enableGapless: false });
    await decoder.ready;
    return (frame) => {
      const sound = decoder.decodeFrame(frame);
      if (sound.errors.length === 0 && sound.samplesDecoded > 0) return sound;
      return contentsOf(frame) && PRIMING;
    };
  });
}

// AAC and Apple Lossless. Their decoder is under the GPL, so it is a package of its own and in no bundle.
// A page uses the browser's.
import { viewOf } from '../../../util/bytes';
import { hasBrowserDecoder } from '../browser-decoder';
import { framesIn } from '../timeline';
import { AAC_RATES, aacConfigOf } from './aac-config';
import { openBrowserAac } from './browser-aac';
import { oneByOne, type PacketDecoder, PRIMING, type Track } from './decoder';

/** In samples: the filter banks that double the rate, for spectral band replication. */
const SBR_DELAY = 962;
const LONGEST_ALAC_PACKET = 2 ** 16;

export async function openAac(track: Track): Promise<PacketDecoder> {
  if (hasBrowserDecoder()) return openBrowserAac(track);
  const { decoder: open } = await import('@audio/decode-aac');
  let decoder = await open({ asc: track.headers[0] });
  const coreRate = AAC_RATES[aacConfigOf(track).rateIndex];
  let [count, isPrimed] = [0, false];
  return {
    ...oneByOne(async (packet) => {
      const sound = decoder.decode(packet);
      const wasPrimed = isPrimed;
      isPrimed = true;
      if (count++ === 0 && framesIn(sound) === 0) return PRIMING;
      const delay = sound.sampleRate > 1.5 * coreRate ? SBR_DELAY / sound.sampleRate : 0;
      if (framesIn(sound) > 0) return { ...sound, delay };
      if (wasPrimed) {
        // Damage can leave the decoder with settings that spoil every later packet.
        decoder.free();
        [decoder, isPrimed] = [await open({ asc: track.headers[0] }), false];
      }
      return undefined;
    }),
    free: () => decoder.free(),
  };
}

export async function openAlac({ headers: [cookie] }: Track): Promise<PacketDecoder> {
  if (hasBrowserDecoder()) throw new Error('a browser decodes Apple Lossless only as a whole file');
  const longest = viewOf(cookie).getUint32(0);
  if (longest > LONGEST_ALAC_PACKET) throw new Error('its packets are too long');
  const decoder = await (await import('@audio/decode-aac')).decoder({ alac: cookie });
  return {
    ...oneByOne((packet) => {
      // A short packet states its length, from its 24th bit on. The decoder would allocate whatever that says.
      const isShort = (packet[2] & 0x10) !== 0;
      if (isShort && viewOf(packet).getUint32(3) / 2 + (packet[2] & 1) * 2 ** 31 > longest + 1) return undefined;
      const sound = decoder.decode(packet);
      return framesIn(sound) === longest || (isShort && framesIn(sound) > 0) ? sound : undefined;
    }),
    free: () => decoder.free(),
  };
}

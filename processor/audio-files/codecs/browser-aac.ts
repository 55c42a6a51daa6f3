// AAC by the browser, which decodes only whole files. Packets are handed to it as short ADTS files,
// so that it need not know their container, and so that their times stay in our hands.
import { joinBytes } from '../../../util/bytes';
import { decodeInBrowser } from '../browser-decoder';
import { unreadCodec } from '../errors';
import { type Decoded, framesIn } from '../timeline';
import { AAC_FRAME, AAC_RATES, aacConfigOf, adtsHeader } from './aac-config';
import { type PacketDecoder, PRIMING, type Track } from './decoder';

/** Packets that go before each file, to prime the decoder, and since a browser may drop some of the start. */
const LEAD_IN = 4;
/** In samples. Resampling may change a length by a few. */
const SLACK = 8;
const LAST_ADTS_OBJECT_TYPE = 4;

export function openBrowserAac(track: Track): PacketDecoder {
  const config = aacConfigOf(track);
  const rate = AAC_RATES.at(config.rateIndex);
  if (!rate || config.objectType > LAST_ADTS_OBJECT_TYPE || config.channelLayout === 0)
    throw new Error('this kind of AAC has no ADTS form');
  const decodeFile = (packets: readonly Uint8Array[]): Promise<Decoded | undefined> =>
    decodeInBrowser(joinBytes(packets.flatMap((packet) => [adtsHeader(config, packet.length), packet])), rate);

  let leadIn: readonly Uint8Array[] = [];
  /** How many samples this browser makes of a lead-in. */
  let leadInFrames = 0;

  /** Halves the run until the damaged packets stand alone. */
  async function decodeRun(packets: readonly Uint8Array[]): Promise<(Decoded | undefined)[]> {
    const sound = await decodeFile([...leadIn, ...packets]);
    if (sound && Math.abs(framesIn(sound) - leadInFrames - packets.length * AAC_FRAME) <= SLACK) {
      leadIn = [...leadIn, ...packets].slice(-LEAD_IN);
      const first = framesIn(sound) - packets.length * AAC_FRAME;
      return packets.map((_, i) => ({
        ...sound,
        channelData: sound.channelData.map((samples) => samples.subarray(first + i * AAC_FRAME).subarray(0, AAC_FRAME)),
      }));
    }
    if (packets.length === 1) return [undefined];
    const half = packets.length >> 1;
    return [...(await decodeRun(packets.slice(0, half))), ...(await decodeRun(packets.slice(half)))];
  }

  return {
    async decode(packets) {
      if (leadIn.length > 0) return decodeRun(packets);
      leadIn = Array.from({ length: LEAD_IN }, () => packets[0]);
      const sound = await decodeFile(leadIn);
      if (!sound) throw unreadCodec('aac');
      leadInFrames = framesIn(sound);
      return [PRIMING, ...(packets.length > 1 ? await decodeRun(packets.slice(1)) : [])];
    },
  };
}

// Apple's Core Audio Format, which Logic, GarageBand and iOS write.
import { checkSize, LARGEST_DOCUMENT } from '../../../music/limits';
import type { Hertz, Seconds } from '../../../music/units';
import { viewOf } from '../../../util/bytes';
import { tagAt } from '../../../util/text';
import { AAC_RATES, aacTrack, LOW_COMPLEXITY } from '../codecs/aac-config';
import { decodePackets, type Packet } from '../codecs/decode-packets';
import type { Track } from '../codecs/decoder';
import { readPcm } from '../codecs/pcm';
import { cutShort, incompleteHeader, unreadCodec } from '../errors';
import { type ByteSource, sliceOf } from '../source';
import type { Timeline } from '../timeline';
import { type ChunkLayout, findChunks, soundIn } from './chunks';

interface Description {
  readonly rate: Hertz;
  readonly coding: string;
  readonly flags: number;
  /** Each is zero if it varies, and is then in the packet table. */
  readonly packetSize: number;
  readonly packetFrames: number;
  readonly channels: number;
}

const LAYOUT: ChunkLayout = {
  header: (head) => ({ nameAt: 0, headerSize: 12, size: Number(head.getBigInt64(4)) }),
  alignment: 1,
};
const FLAGS = { float: 1, littleEndian: 2 };
/** The sound's chunk begins with a count of edits. */
const PREAMBLE = 4;
const TABLE_HEADER = 24;
const ALAC_COOKIE = 24;
const PIECE = 2 ** 18;

function describe(bytes: Uint8Array): Description {
  const view = viewOf(bytes);
  const [flags, packetSize, packetFrames, channels] = [12, 16, 20, 24].map((at) => view.getUint32(at));
  return { rate: view.getFloat64(0), coding: tagAt(bytes, 8), flags, packetSize, packetFrames, channels };
}

function trackOf({ coding, rate, channels }: Description, cookie: Uint8Array = new Uint8Array()): Track {
  if (coding === 'opus' && channels <= 2) return { codec: 'opus', rate, channels, headers: [] };
  if (coding === 'aac ' && channels <= 6 && AAC_RATES.includes(rate))
    return aacTrack({ objectType: LOW_COMPLEXITY, rateIndex: AAC_RATES.indexOf(rate), channelLayout: channels });
  if (coding !== 'alac') throw unreadCodec(coding);
  // An older cookie is wrapped in two QuickTime boxes.
  const start = tagAt(cookie, 4) === 'frma' ? 24 : 0;
  if (cookie.length < start + ALAC_COOKIE) throw incompleteHeader();
  return { codec: 'alac', rate, channels, headers: [cookie.subarray(start, start + ALAC_COOKIE)] };
}

async function* packetsOf(
  sound: ByteSource,
  table: Uint8Array,
  { packetSize, packetFrames, rate }: Description,
  track: Track,
): AsyncGenerator<Packet & { duration: Seconds; done: number }> {
  let entry = TABLE_HEADER;
  /** Seven bits to the byte, of which the last has its top bit clear. */
  const nextNumber = (): number => {
    for (let number = 0; entry < table.length; number *= 128) {
      number += table[entry] & 127;
      if (table[entry++] < 128) return number;
    }
    throw new Error('its table of packets is damaged');
  };
  const count = Number(viewOf(table).getBigUint64(0));
  let piece: Uint8Array = new Uint8Array();
  for (let at = 0, index = 0; index < count; index++) {
    const size = packetSize || nextNumber();
    if (at + size > sound.size) throw cutShort(index, count);
    if (size > piece.length) piece = await sound.read(at, Math.max(size, PIECE));
    yield {
      track,
      data: piece.subarray(0, size),
      duration: (packetFrames || nextNumber()) / rate,
      done: index / count,
    };
    piece = piece.subarray(size);
    at += size;
  }
}

export async function readCaf(file: ByteSource, timeline: Timeline): Promise<void> {
  const chunks = sliceOf(file, 8);
  const { desc, data } = await findChunks(chunks, LAYOUT, ['desc', 'data']);
  if (!desc || desc.body.size < 32 || !data) throw incompleteHeader();
  const description = describe(await desc.body.read(0, 32));
  const { coding, flags, packetSize, channels, rate } = description;
  const sound = sliceOf(await soundIn(data, data.size > PREAMBLE ? data.size : undefined, LAYOUT, timeline), PREAMBLE);
  if (coding === 'lpcm' || coding === 'alaw' || coding === 'ulaw') {
    const linear = flags & FLAGS.float ? 'float' : 'signed';
    const layout = { bytes: packetSize / channels, isBigEndian: !(flags & FLAGS.littleEndian), channels, rate };
    return readPcm(sound, { ...layout, coding: coding === 'lpcm' ? linear : coding }, timeline);
  }

  const { kuki, pakt } = await findChunks(chunks, LAYOUT, ['kuki', 'pakt']);
  const track = trackOf(description, await kuki?.body.read(0, 2 * ALAC_COOKIE));
  if (!pakt || pakt.body.size < TABLE_HEADER) throw new Error('it is cut short: it has no table of its packets');
  checkSize(pakt.body.size, LARGEST_DOCUMENT);
  const table = await pakt.body.read(0, pakt.body.size);
  const primingFrames = viewOf(table).getUint32(16);
  timeline.time = -primingFrames / rate;
  for await (const [{ duration, done }, decoded] of decodePackets(packetsOf(sound, table, description, track))) {
    timeline.addPacket(decoded, duration);
    await timeline.progress.report(done);
  }
}

// Ogg files of Vorbis, Opus or FLAC. Each page states the time at its end. Chained streams follow one another.
import type { Seconds } from '../../../music/units';
import { viewOf } from '../../../util/bytes';
import { sum } from '../../../util/statistics';
import { tagAt } from '../../../util/text';
import { decodePackets, type Packet } from '../codecs/decode-packets';
import type { Track } from '../codecs/decoder';
import { readStreamInfo } from '../codecs/flac';
import { OPUS_RATE, preSkipOf } from '../codecs/opus-head';
import { incompleteHeader, unreadCodec, untimedDamage } from '../errors';
import type { ByteSource } from '../source';
import { type Decoded, durationOf, type Timeline } from '../timeline';
import { FrameScanner } from './frames';
import { OGG_FRAMING, PacketAssembler, type Page } from './ogg-pages';

interface Stream {
  readonly serial: number;
  readonly track: Track & { readonly headers: Uint8Array[] };
  readonly assembler: PacketAssembler;
  /** Whether its first page stands among those of other streams, such as a picture's. */
  hasCompany: boolean;
  hasEnded: boolean;
}

/** Goes with the last packet that ends on a page. */
interface PageEnd {
  readonly time: Seconds;
  readonly isLast: boolean;
  readonly followsLoss: boolean;
  /** Whether the stream's times count from the start of the file, as far as is known. */
  readonly countsFromStart: boolean;
}

/** A page's time may differ by this much from its sound's, where nothing is lost. */
const TOLERANCE: Seconds = 0.03;
const SHORTEST_HEADER = 19;

function trackOf(header: Uint8Array): Stream['track'] | undefined {
  if (header.length < SHORTEST_HEADER) return undefined;
  if (tagAt(header, 0, 8) === 'OpusHead') return { codec: 'opus', rate: OPUS_RATE, channels: header[9], headers: [] };
  if (tagAt(header, 0, 7) === '\x01vorbis')
    return { codec: 'vorbis', rate: viewOf(header).getUint32(12, true), channels: header[11], headers: [] };
  if (tagAt(header, 0, 5) !== '\x7fFLAC') return undefined;
  const { rate, channels } = readStreamInfo(header.subarray(17));
  return { codec: 'flac', rate, channels, headers: [header.subarray(17)] };
}

function isHeader(packet: Uint8Array, { codec }: Track): boolean {
  if (codec === 'flac') return packet[0] !== 0xff;
  return codec === 'opus' ? /^Opus(Head|Tags)/.test(tagAt(packet, 0, 8)) : (packet[0] & 1) === 1;
}

/** The packets of the first stream of sound in each link of the chain. */
async function* packetsOf(pages: FrameScanner<Page>, timeline: Timeline): AsyncGenerator<Packet & { end?: PageEnd }> {
  const serials = new Set<number>();
  let stream: Stream | undefined;
  let isAmongFirstPages = false;
  let hasSkipped = false;
  for await (const { frame: page, skipped } of pages) {
    hasSkipped ||= skipped > 0;
    if (page.isFirst) {
      if (!isAmongFirstPages) {
        if (stream && !stream.hasEnded && skipped > 0) throw untimedDamage(timeline.time);
        serials.clear();
        stream = undefined;
      }
      const track = trackOf(page.body);
      if (track && stream) timeline.warn('it has several tracks of sound, and only the first is read');
      else if (track)
        stream = { serial: page.serial, track, assembler: new PacketAssembler(), hasCompany: false, hasEnded: false };
      serials.add(page.serial);
      if (stream) stream.hasCompany = serials.size > 1;
    }
    isAmongFirstPages = page.isFirst;
    if (!serials.has(page.serial)) throw incompleteHeader();
    if (!stream && !page.isFirst) throw unreadCodec('neither Vorbis, Opus nor FLAC');
    if (page.serial !== stream?.serial) continue;

    const { track, assembler } = stream;
    const packets = assembler.packetsIn(page).filter(({ length }) => length > 0);
    const sounds = packets.filter((packet) => !isHeader(packet, track));
    track.headers.push(...packets.filter((packet) => isHeader(packet, track)));
    stream.hasEnded = page.isLast;
    if (sounds.length === 0) continue;
    if (track.codec === 'vorbis' && track.headers.length < 3) throw incompleteHeader();
    const end = {
      time: page.granule / track.rate,
      isLast: page.isLast,
      followsLoss: assembler.hasLostPages,
      countsFromStart: hasSkipped || stream.hasCompany,
    };
    assembler.hasLostPages = hasSkipped = false;
    yield* sounds.map((data, i) => ({ track, data, end: i === sounds.length - 1 ? end : undefined }));
  }
  if (!stream?.hasEnded && pages.skipped > 0) throw new Error('it is cut short: it ends in the middle of a page');
}

export async function readOgg(file: ByteSource, timeline: Timeline): Promise<void> {
  const pages = new FrameScanner(file, OGG_FRAMING, timeline.progress);
  const sounds: (Decoded | undefined)[] = [];
  let link: { track: Track; origin: Seconds } | undefined;
  for await (const [{ track, end }, sound] of decodePackets(packetsOf(pages, timeline))) {
    sounds.push(sound);
    if (!end) continue;
    const intact = sounds.filter((each) => each !== undefined);
    const hasDamage = end.followsLoss || intact.length < sounds.length;
    const start = end.time - sum(intact.map(durationOf));
    sounds.length = 0;

    if (track !== link?.track) {
      const linkStart = Math.min(timeline.time, timeline.end);
      const preSkip = track.codec === 'opus' ? preSkipOf(track.headers[0]) : 0;
      // A stream that was joined in the middle, as a broadcast is, begins with its first sample.
      const joinedAt = end.countsFromStart ? 0 : Math.max(0, start);
      link = { track, origin: linkStart - preSkip - joinedAt };
      // A short first page trims the start, unless it is also the last, which trims the end.
      timeline.time = link.origin + (end.isLast ? Math.max(0, start) : start);
      if (hasDamage && end.countsFromStart) timeline.time = Math.min(timeline.time, linkStart);
      timeline.end = Infinity;
    }
    const lost = link.origin + start - timeline.time;
    if (lost > TOLERANCE || (hasDamage && (lost > 0 || intact.length === 0))) timeline.lose(Math.max(0, lost));
    if (end.isLast && lost > -1) timeline.end = link.origin + end.time;
    for (const each of intact) timeline.add(each);
  }
  if (pages.endsInDamage) timeline.lose(0);
}

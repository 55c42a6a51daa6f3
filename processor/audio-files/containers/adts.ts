// AAC with no container, as ADTS frames. They have no times and differ in size, so a file that has lost any is refused.
import { AAC_FRAME, type AacConfig, aacTrack, readAdtsHeader } from '../codecs/aac-config';
import { decodePackets, type Packet } from '../codecs/decode-packets';
import type { Track } from '../codecs/decoder';
import { unreadCodec, untimedDamage } from '../errors';
import type { ByteSource } from '../source';
import type { Timeline } from '../timeline';
import { confirmedFrameAt, FrameScanner } from './frames';

const LONGEST_FRAME = 8192;

function kindOf({ objectType, rateIndex, channelLayout }: AacConfig): number {
  return (objectType << 8) | (rateIndex << 4) | channelLayout;
}

export async function readAdts(file: ByteSource, timeline: Timeline): Promise<void> {
  const framing = { sync: 0xff, lookahead: 4 * LONGEST_FRAME, frameAt: confirmedFrameAt(readAdtsHeader, kindOf) };
  const frames = new FrameScanner(file, framing, timeline.progress);
  async function* packets(): AsyncGenerator<Packet & { skipped: number }> {
    let current: { kind: number; track: Track } | undefined;
    for await (const { frame, bytes, skipped } of frames) {
      if (frame.channelLayout === 0) throw unreadCodec('aac of no standard layout');
      if (kindOf(frame) !== current?.kind) current = { kind: kindOf(frame), track: aacTrack(frame) };
      yield { track: current.track, data: bytes.subarray(frame.headerSize), skipped };
    }
  }
  let previous: Track | undefined;
  for await (const [{ track, skipped }, sound] of decodePackets(packets())) {
    if (skipped > 0) throw untimedDamage(timeline.time);
    // The first packet is the encoder's delay.
    if (!previous) timeline.time = -AAC_FRAME / track.rate;
    previous = track;
    timeline.addPacket(sound, AAC_FRAME / track.rate);
  }
  if (frames.endsInDamage) timeline.lose(0);
}

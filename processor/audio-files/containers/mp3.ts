// MP3 files. Their frames have no times, so the file is surveyed first, to work out what each damaged place has lost.
import { checkDuration } from '../../../music/limits';
import type { Seconds } from '../../../music/units';
import { sum } from '../../../util/statistics';
import { decodePackets, type Packet } from '../codecs/decode-packets';
import type { Track } from '../codecs/decoder';
import {
  type Contents,
  contentsOf,
  DECODER_DELAY,
  LONGEST_FRAME,
  type Mp3Frame,
  readMp3Header,
  USUAL_ENCODER_DELAY,
} from '../codecs/mp3-frame';
import { cutShort, unreadCodec, untimedDamage } from '../errors';
import type { ByteSource } from '../source';
import type { Timeline } from '../timeline';
import { confirmedFrameAt, type Found, FrameScanner, type Framing } from './frames';

/** What was once a file of its own: some are simply joined. */
interface Part {
  readonly contents: Contents;
  /** Its first frame of sound. */
  readonly first: Mp3Frame;
  readonly gaps: { readonly at: Seconds; readonly bytes: number }[];
  frames: number;
  hasConstantBitRate: boolean;
}

interface SoundFrame extends Omit<Found<Mp3Frame>, 'followsTag'> {
  /** Given if a part begins with this frame. */
  readonly contents?: Contents;
}

const FRAMING: Framing<Mp3Frame> = {
  sync: 0xff,
  lookahead: 4 * LONGEST_FRAME,
  frameAt: confirmedFrameAt(readMp3Header, ({ layer, rate }) => rate + layer),
};
/** The share of the work that goes on the survey. */
const SURVEY = 0.1;
/** Encoders differ by this many frames in what they count. */
const MISCOUNT = 2;
/** The share of its frames that a file may lack, with a warning. */
const MOST_MISSING = 0.02;
/** In bytes. */
const SHORTEST_FRAME = 24;

async function* soundFramesOf(frames: FrameScanner<Mp3Frame>): AsyncGenerator<SoundFrame> {
  let table: Contents | undefined;
  let previous: Mp3Frame | undefined;
  for await (const { frame, bytes, skipped, followsTag } of frames) {
    const contents = contentsOf(bytes);
    if (!contents) {
      const beginsBare = !table && (followsTag || frame.rate !== previous?.rate);
      yield beginsBare ? { frame, bytes, skipped: 0, contents: {} } : { frame, bytes, skipped, contents: table };
      previous = frame;
    }
    table = contents;
  }
}

async function survey(frames: FrameScanner<Mp3Frame>): Promise<Part[]> {
  const parts: Part[] = [];
  let time = 0;
  for await (const { frame, skipped, contents } of soundFramesOf(frames)) {
    if (contents) parts.push({ contents, first: frame, gaps: [], frames: 0, hasConstantBitRate: true });
    const part = parts[parts.length - 1];
    if (skipped > 0) part.gaps.push({ at: time, bytes: skipped });
    part.frames++;
    part.hasConstantBitRate &&= frame.bitRate === part.first.bitRate;
    checkDuration((time += frame.samples / frame.rate));
  }
  return parts;
}

/** How many frames each gap has lost: by its size if all frames have one size, or else by the count that is stated. */
function lossesOf({ contents, first, gaps, frames, hasConstantBitRate }: Part): number[] {
  const missing = contents.frames === undefined ? undefined : contents.frames - frames;
  if (gaps.length === 0) return [];
  const frameSize = (first.samples * first.bitRate) / 8 / first.rate;
  const bySize = gaps.map(({ bytes }) => Math.round(bytes / frameSize));
  const areWholeFrames = gaps.every(({ bytes }, i) => Math.abs(bytes - bySize[i] * frameSize) <= 2);
  if (hasConstantBitRate && areWholeFrames && (missing === undefined || Math.abs(missing - sum(bySize)) <= MISCOUNT))
    return bySize;
  if (missing === 0) return gaps.map(() => 0);
  // The count also falls if the end is cut off, so it is believed only as far as the gap or a small loss explains it.
  const mostMissing = Math.max(gaps[0].bytes / SHORTEST_FRAME, MOST_MISSING * frames);
  if (gaps.length === 1 && missing !== undefined && missing > 0 && missing <= mostMissing) return [missing];
  throw untimedDamage(gaps[0].at);
}

/** Starts a part without its encoder's delay and padding. Returns the duration that each of its gaps has lost. */
function begin(part: Part, timeline: Timeline): Seconds[] {
  const { rate, samples, layer } = part.first;
  const { frames: promised, delay = layer === 3 ? USUAL_ENCODER_DELAY : 0, padding = 0 } = part.contents;
  const losses = lossesOf(part);
  const frames = part.frames + sum(losses);
  if (promised !== undefined && frames < promised - MISCOUNT) {
    if (frames < (1 - MOST_MISSING) * promised) throw cutShort(frames, promised);
    timeline.warn(`it holds ${(((promised - frames) * samples) / rate).toFixed(2)} s less sound than it states`);
  }
  const start = Math.min(timeline.time, timeline.end);
  timeline.time = start - (delay + DECODER_DELAY) / rate;
  timeline.end = frames === promised ? start + (frames * samples - delay - padding) / rate : Infinity;
  return losses.map((lost) => (lost * samples) / rate);
}

async function* packetsOf(frames: FrameScanner<Mp3Frame>): AsyncGenerator<Packet & SoundFrame> {
  let track: Track | undefined;
  for await (const found of soundFramesOf(frames)) {
    if (found.frame.rate !== track?.rate) track = { codec: 'mp3', rate: found.frame.rate, channels: 2, headers: [] };
    yield { ...found, track, data: found.bytes };
  }
}

export async function readMp3(file: ByteSource, timeline: Timeline): Promise<void> {
  const scanner = (from: number, until: number): FrameScanner<Mp3Frame> =>
    new FrameScanner(file, FRAMING, { report: (done) => timeline.progress.report(from + done * (until - from)) });
  const parts = (await survey(scanner(0, SURVEY))).reverse();
  if (parts.length === 0) throw unreadCodec('MPEG audio of no standard bit rate');
  const frames = scanner(SURVEY, 1);
  let losses: Seconds[] = [];
  for await (const [{ frame, skipped, contents }, sound] of decodePackets(packetsOf(frames))) {
    const part = contents && parts.pop();
    if (part) losses = begin(part, timeline).reverse();
    if (skipped > 0) timeline.lose(losses.pop() ?? 0);
    timeline.addPacket(sound, frame.samples / frame.rate);
  }
  if (frames.endsInDamage && timeline.time < timeline.end) timeline.lose(0);
}

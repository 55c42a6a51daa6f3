// MP4, M4A, MOV, Matroska and WebM, through the demuxer Mediabunny.
import {
  CustomSource,
  type EncodedPacket,
  EncodedPacketSink,
  Input,
  type InputAudioTrack,
  Logging,
  LogLevel,
  MATROSKA,
  MP4,
  QTFF,
  WEBM,
} from 'mediabunny';
import { checkDuration, LONGEST_TAKE } from '../../../music/limits';
import type { Seconds } from '../../../music/units';
import { clamp } from '../../../util/math';
import { clockTime, messageOf, tagAt } from '../../../util/text';
import { decodePackets, type Packet } from '../codecs/decode-packets';
import type { Track } from '../codecs/decoder';
import { cutShort, UnreadFormat } from '../errors';
import type { ByteSource } from '../source';
import type { Timeline } from '../timeline';
import { trackOf, usualDelayOf } from './movie-track';
import { type Mp4File, mp4TrackOf, openMp4 } from './mp4-boxes';
import { PacketClock } from './packet-clock';

/** Sound alone that is stamped later than this was cut from a longer stream, and begins with its first sample. */
const LATEST_START: Seconds = 10;
/** How much sooner than the file states its sound may end, without and with a picture. */
const SHORTFALL = { alone: 0.15, withPicture: 0.5 };

Logging.level = LogLevel.Silent;

/** The demuxer throws many kinds of error at a damaged file. */
async function demuxing<Result>(work: Promise<Result>): Promise<Result> {
  try {
    return await work;
  } catch (error) {
    const isOurs = error instanceof UnreadFormat;
    throw isOurs ? error : new Error(`it is damaged (${messageOf(error).replace(/\.$/, '')})`);
  }
}

/** The timestamp that is the take's zero: the first picture, or the first sound if that is earlier. */
function originOf(first: EncodedPacket | null, track: Track, firstPicture: Seconds | undefined): Seconds {
  const { timestamp = 0, duration = 0 } = first ?? {};
  // A file that states the codec's delay puts it before zero. In AAC and Vorbis it is the whole first packet.
  const delay = Math.max(usualDelayOf(track), track.codec === 'aac' || track.codec === 'vorbis' ? duration : 0);
  const firstSound = timestamp < 0 ? 0 : timestamp + delay;
  if (firstPicture !== undefined) return Math.max(0, Math.min(firstPicture, firstSound));
  return timestamp > 0 && timestamp < LATEST_START ? 0 : firstSound;
}

async function* packetsOf(
  sink: EncodedPacketSink,
  first: EncodedPacket | null,
  track: Track,
): AsyncGenerator<Packet & { at: Seconds; duration: Seconds }> {
  for (let packet = first; packet; packet = await demuxing(sink.getNextPacket(packet)))
    yield { track, data: packet.data, at: packet.timestamp, duration: packet.duration };
}

/** The track that is read. */
async function soundOf(input: Input, timeline: Timeline): Promise<InputAudioTrack> {
  const audio = await demuxing(input.getPrimaryAudioTrack());
  if (!audio) throw new Error('it has no track of sound');
  const { length } = await input.getAudioTracks();
  if (length > 1) timeline.warn(`it has ${length} tracks of sound, and only track ${audio.number} is read`);
  return audio;
}

/** The demuxer stops without a word where it cannot go on. `promised` may be the duration of a picture that outlasts the sound. */
function checkEnd(timeline: Timeline, promised: Seconds, mayBePictures: boolean): void {
  const missing = promised - timeline.time;
  if (!mayBePictures && missing > SHORTFALL.alone) throw cutShort(Math.max(0, timeline.time), promised);
  if (missing > SHORTFALL.withPicture)
    timeline.warn(`its sound ends at ${clockTime(timeline.time)}, though the file states ${clockTime(promised)}`);
}

/** How far the packets go, up to just past the limit. Finding that decodes nothing. */
async function reachOf(sink: EncodedPacketSink, origin: Seconds): Promise<Seconds> {
  const last = await sink.getPacket(origin + LONGEST_TAKE + 1, { metadataOnly: true }).catch(() => null);
  return last ? last.timestamp - origin : 0;
}

/** `shareRead` is that of the file, for one that states no duration. */
async function readSound(
  input: Input,
  mp4: Mp4File | undefined,
  timeline: Timeline,
  shareRead: () => number,
): Promise<void> {
  const audio = await soundOf(input, timeline);
  const { end = Infinity, hasCuts, alacCookie } = (mp4 && (await mp4TrackOf(mp4.movie, audio.id))) ?? {};
  if (hasCuts) timeline.warn('it was cut in a movie editor, and its sound is read without the cuts');
  const picture = await demuxing(input.getPrimaryVideoTrack());
  const firstPicture = (picture && (await demuxing(picture.getFirstTimestampOrNull()))) ?? undefined;
  const sink = new EncodedPacketSink(audio);
  const first = await demuxing(sink.getFirstPacket());
  const statedEnd = Math.min(end, (await demuxing(audio.getDurationFromMetadata())) ?? 0);
  try {
    const track = await demuxing(trackOf(audio, alacCookie));
    const origin = originOf(first, track, firstPicture);
    const promised = statedEnd - origin;
    checkDuration(statedEnd > 0 ? promised : await reachOf(sink, origin));
    timeline.end = end - origin;
    const clock = new PacketClock(timeline);
    let bytes = 0;
    for await (const [{ at, duration, data }, sound] of decodePackets(packetsOf(sink, first, track))) {
      clock.add(at - origin, duration, sound);
      bytes += data.length;
      await timeline.progress.report(clamp(promised > 0 ? (at - origin) / promised : shareRead(), 0, 0.999));
    }
    clock.flush();
    // Matroska states one duration for the whole file.
    checkEnd(timeline, promised, picture !== null && !mp4);
    if (mp4 && bytes < mp4.fragmentBytes && (await input.getTracks()).length === 1)
      timeline.warn(`some of its fragments are damaged, and its sound ends at ${clockTime(timeline.time)}`);
  } catch (error) {
    if (error instanceof UnreadFormat && first && firstPicture !== undefined)
      error.start = Math.max(0, first.timestamp - firstPicture);
    throw error;
  }
}

export async function readMovie(file: ByteSource, timeline: Timeline): Promise<void> {
  const mp4 = tagAt(await file.read(4, 4), 0) === 'ftyp' ? await openMp4(file) : undefined;
  let position = 0;
  const source = new CustomSource({
    getSize: () => file.size,
    read: (start, end) => file.read((position = start), end - start),
    prefetchProfile: 'fileSystem',
    // A read that fails ahead of its need fails again when it is needed.
    handleUnhandledError: () => undefined,
  });
  const input = new Input({ source, formats: [MP4, QTFF, MATROSKA, WEBM] });
  try {
    await readSound(input, mp4, timeline, () => position / file.size);
  } finally {
    input.dispose();
  }
}

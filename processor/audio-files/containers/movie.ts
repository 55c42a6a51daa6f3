// MP4, M4A, MOV, Matroska and WebM, through the demuxer Mediabunny.
import {
  CustomSource,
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
import { checkDuration } from '../../../music/limits';
import type { Seconds } from '../../../music/units';
import { clockTime, messageOf, tagAt } from '../../../util/text';
import { decodePackets, type Packet } from '../codecs/decode-packets';
import type { Track } from '../codecs/decoder';
import { cutShort, UnreadFormat } from '../errors';
import type { ByteSource } from '../source';
import type { Timeline } from '../timeline';
import { trackOf, usualDelayOf } from './movie-track';
import { movieBoxOf, mp4TrackOf } from './mp4-boxes';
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
async function originOf(audio: InputAudioTrack, track: Track, firstPicture: Seconds | undefined): Promise<Seconds> {
  const { timestamp = 0, duration = 0 } = (await new EncodedPacketSink(audio).getFirstPacket()) ?? {};
  // A file that states the codec's delay puts it before zero. In AAC and Vorbis it is the whole first packet.
  const delay = Math.max(usualDelayOf(track), track.codec === 'aac' || track.codec === 'vorbis' ? duration : 0);
  const firstSound = timestamp < 0 ? 0 : timestamp + delay;
  if (firstPicture !== undefined) return Math.max(0, Math.min(firstPicture, firstSound));
  return timestamp > 0 && timestamp < LATEST_START ? 0 : firstSound;
}

async function* packetsOf(
  audio: InputAudioTrack,
  track: Track,
): AsyncGenerator<Packet & { at: Seconds; duration: Seconds }> {
  const sink = new EncodedPacketSink(audio);
  for (let packet = await demuxing(sink.getFirstPacket()); packet; packet = await demuxing(sink.getNextPacket(packet)))
    yield { track, data: packet.data, at: packet.timestamp, duration: packet.duration };
}

async function readSound(
  input: Input,
  movie: ByteSource | undefined,
  timeline: Timeline,
  done: () => number,
): Promise<void> {
  const audio = await demuxing(input.getPrimaryAudioTrack());
  if (!audio) throw new Error('it has no track of sound');
  const { length: trackCount } = await input.getAudioTracks();
  if (trackCount > 1) timeline.warn(`it has ${trackCount} tracks of sound, and only track ${audio.number} is read`);
  const { end = Infinity, hasCuts, alacCookie } = (movie && (await mp4TrackOf(movie, audio.id))) ?? {};
  if (hasCuts) timeline.warn('it was cut in a movie editor, and its sound is read without the cuts');

  const picture = await demuxing(input.getPrimaryVideoTrack());
  const firstPicture = (await demuxing(Promise.resolve(picture?.getFirstTimestampOrNull()))) ?? undefined;
  const firstPacket = await demuxing(audio.getFirstTimestamp());
  const promised = Math.min(end, (await demuxing(audio.getDurationFromMetadata())) ?? 0);
  try {
    const track = await demuxing(trackOf(audio, alacCookie));
    const origin = await demuxing(originOf(audio, track, firstPicture));
    checkDuration(promised - origin);
    timeline.end = end - origin;
    const clock = new PacketClock(timeline);
    for await (const [{ at, duration }, sound] of decodePackets(packetsOf(audio, track))) {
      clock.add(at - origin, duration, sound);
      await timeline.progress.report(
        promised > origin ? Math.min(0.999, Math.max(0, at - origin) / (promised - origin)) : done(),
      );
    }
    clock.flush();
    const missing = promised - origin - timeline.time;
    // Matroska states one duration for the whole file, and a picture may go on after the sound.
    const isPictureCounted = picture && !movie;
    if (!isPictureCounted && missing > SHORTFALL.alone) throw cutShort(Math.max(0, timeline.time), promised - origin);
    if (missing > SHORTFALL.withPicture)
      timeline.warn(
        `its sound ends at ${clockTime(timeline.time)}, though the file states ${clockTime(promised - origin)}`,
      );
  } catch (error) {
    if (error instanceof UnreadFormat) error.start = Math.max(0, firstPacket - (firstPicture ?? firstPacket));
    throw error;
  }
}

export async function readMovie(file: ByteSource, timeline: Timeline): Promise<void> {
  const isMp4 = tagAt(await file.read(4, 4), 0) === 'ftyp';
  const movie = isMp4 ? await movieBoxOf(file) : undefined;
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
    await readSound(input, movie, timeline, () => position / file.size);
  } finally {
    input.dispose();
  }
}

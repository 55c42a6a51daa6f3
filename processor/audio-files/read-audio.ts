// An audio file as a take. The file is known by its content, and is never held in memory as a whole.
import { channelIndexOf, type InputChannel } from '../../music/input-channel';
import { checkSize, LARGEST_AUDIO_FILE } from '../../music/limits';
import { messageOf, tagAt } from '../../util/text';
import { type Take, TakeBuilder } from '../take/take';
import { type ProgressOptions, ProgressReporter } from '../take/work';
import { decodeAac, decodeFlac, decodeMp3, decodeOgg } from './compressed';
import { decodeAiffFile, decodeWav } from './pcm';
import { type ByteSource, type Decoding, sliceOf, sourceOf } from './source';

const HEAD = 4096;
const FORMATS: readonly { name: string; matches: RegExp; decode: (file: ByteSource) => Decoding }[] = [
  { name: 'WAV', matches: /^(RIFF|RF64|BW64)....WAVE/s, decode: decodeWav },
  { name: 'AIFF', matches: /^FORM....AIF[FC]/s, decode: decodeAiffFile },
  { name: 'FLAC', matches: /^fLaC/, decode: decodeFlac },
  { name: 'Ogg', matches: /^OggS/, decode: decodeOgg },
  { name: 'M4A', matches: /^(....ftyp|\xff[\xf0\xf1\xf8\xf9])/s, decode: decodeAac },
  { name: 'MP3', matches: /^\0*\xff[\xe2-\xe5\xf2-\xf5\xfa-\xfd]/, decode: decodeMp3 },
];

/** An ID3 tag, with its cover art, may stand before any format. */
async function pastTags(file: ByteSource): Promise<ByteSource> {
  const head = await file.read(0, 10);
  if (head.length < 10 || tagAt(head, 0, 3) !== 'ID3') return file;
  const size = head.subarray(6).reduce((total, byte) => 128 * total + (byte & 127), 0);
  const rest = sliceOf(file, size + (head[5] & 16 ? 20 : 10));
  if (rest.size === 0) throw new Error('it is cut short: it ends within its tags');
  return size > 0 ? pastTags(rest) : rest;
}

export interface ReadOptions extends ProgressOptions {
  /** By default, the channels are mixed by their share of the signal. */
  readonly channel?: InputChannel;
}

/** Reads WAV, AIFF, FLAC, MP3, Ogg or M4A. */
export async function readAudio(
  source: Blob | ArrayBuffer | Uint8Array | ByteSource,
  { channel, ...progress }: ReadOptions = {},
): Promise<Take> {
  const builder = new TakeBuilder(channelIndexOf(channel));
  const whole =
    'read' in source ? source : sourceOf(source instanceof Blob ? source : new Blob([source as BufferSource]));
  checkSize(whole.size, LARGEST_AUDIO_FILE);
  const file = await pastTags(whole);
  const head = tagAt(await file.read(0, HEAD), 0, HEAD);
  const format = FORMATS.find(({ matches }) => matches.test(head));
  if (!format)
    throw new Error(`it is not audio in a format that Lowdown reads (${FORMATS.map(({ name }) => name).join(', ')})`);

  const reporter = new ProgressReporter(progress);
  try {
    for await (const [{ channelData, sampleRate }, done] of format.decode(file)) {
      if (channelData.at(0)?.length) builder.add(channelData, sampleRate);
      await reporter.report(done);
    }
    return builder.finish();
  } catch (cause) {
    progress.signal?.throwIfAborted();
    throw new Error(`this ${format.name} file cannot be read: ${messageOf(cause)}`, { cause });
  }
}

// The audio formats, by how their files begin. Each reader is loaded when it is first needed.
import { tagAt } from '../../util/text';
import { beginsWithMp3 } from './codecs/mp3-frame';
import { UnreadFormat } from './errors';
import type { ByteSource } from './source';
import type { Timeline } from './timeline';

/** Decodes a file from its beginning to its end. */
export type Reader = (file: ByteSource, timeline: Timeline) => Promise<void>;

interface Format {
  readonly name: string;
  readonly signature: RegExp;
  readonly load?: () => Promise<Reader>;
}

const HEAD = 8192;
const MP3: Format = {
  name: 'MP3',
  signature: /^\0*\xff[\xe2-\xe5\xf2-\xf5\xfa-\xfd]/,
  load: async () => (await import('./containers/mp3')).readMp3,
};
const loadWav = async (): Promise<Reader> => (await import('./containers/wav')).readWav;
const loadMovie = async (): Promise<Reader> => (await import('./containers/movie')).readMovie;

const FORMATS: readonly Format[] = [
  { name: 'WAV', signature: /^(RIFF|RF64|BW64)....WAVE/s, load: loadWav },
  { name: 'Wave64', signature: /^riff\.\x91\xcf/, load: loadWav },
  { name: 'AIFF', signature: /^FORM....AIF[FC]/s, load: async () => (await import('./containers/aiff')).readAiff },
  { name: 'CAF', signature: /^caff/, load: async () => (await import('./containers/caf')).readCaf },
  { name: 'FLAC', signature: /^fLaC/, load: async () => (await import('./containers/flac')).readFlac },
  MP3,
  { name: 'AAC', signature: /^\xff[\xf0\xf1\xf8\xf9]/, load: async () => (await import('./containers/adts')).readAdts },
  { name: 'Ogg', signature: /^OggS/, load: async () => (await import('./containers/ogg')).readOgg },
  { name: 'M4A', signature: /^....ftypM4A/s, load: loadMovie },
  { name: 'MOV', signature: /^....ftypqt/s, load: loadMovie },
  { name: 'MP4', signature: /^....ftyp/s, load: loadMovie },
  { name: 'WebM', signature: /^.E\xdf\xa3.{0,60}webm/s, load: loadMovie },
  { name: 'Matroska', signature: /^.E\xdf\xa3/s, load: loadMovie },
  // These are known only so that an error can name them.
  { name: 'WMA or WMV', signature: /^0&\xb2u\x8ef\xcf/ },
  { name: 'AVI', signature: /^RIFF....AVI /s },
  { name: 'FLV', signature: /^FLV/ },
  { name: 'MPEG-TS', signature: /^(....)?(G.{187}(....)?){4}/s },
  { name: 'QuickTime', signature: /^....(moov|mdat|wide)/s },
  { name: 'big-endian WAV', signature: /^RIFX/ },
  { name: 'AMR', signature: /^#!AMR/ },
  { name: 'AC-3', signature: /^\vw/ },
  { name: 'WavPack', signature: /^wvpk/ },
  { name: "Monkey's Audio", signature: /^MAC / },
  { name: 'Sun AU', signature: /^\.snd/ },
];

/** A format that is not known has no name. The reader of one that is not read throws an `UnreadFormat`. */
export async function formatOf(file: ByteSource): Promise<{ name?: string; read: Reader }> {
  const head = await file.read(0, HEAD);
  const text = tagAt(head, 0, HEAD);
  const format = FORMATS.find(({ signature }) => signature.test(text)) ?? (beginsWithMp3(head) ? MP3 : undefined);
  if (format?.load) return { name: format.name, read: await format.load() };
  const names = FORMATS.filter(({ load }) => load).map(({ name }) => name);
  const reason = format
    ? 'Lowdown has no decoder for that format'
    : `it is not audio in a format that Lowdown reads (${names.join(', ')})`;
  return { name: format?.name, read: () => Promise.reject(new UnreadFormat(reason)) };
}

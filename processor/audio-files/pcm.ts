// WAV and AIFF. Their decoders want a tidy file of modest size, so the two chunks that matter are found here
// and handed over as one. That lets a file be of any length, with any other chunks, and with its sizes never set.
import decodeAiff from '@audio/decode-aiff';
import { decoder as wavDecoder } from '@audio/decode-wav';
import { checkDuration } from '../../music/limits';
import { tagAt } from '../../util/text';
import { type ByteSource, cutShort, type Decoding, piecesOf, sliceOf } from './source';

const PIECE = 2 ** 19;
const MOST_CHUNKS = 2000;
const LONGEST_DESCRIPTION = 4096;
/** A size this large is a placeholder, which recorders write before they know the real one. */
const UNSET_SIZE = 0x7e00_0000;

/** The chunk that describes the sound, and the sound itself. */
async function findSound(
  file: ByteSource,
  describing: string,
  holding: string,
  isLittleEndian: boolean,
): Promise<{ description: Uint8Array<ArrayBuffer>; sound: ByteSource }> {
  let description: Uint8Array<ArrayBuffer> | undefined;
  let sound: ByteSource | undefined;
  for (let at = 12, count = 0; at + 8 <= file.size && count < MOST_CHUNKS && !(description && sound); count++) {
    const head = await file.read(at, 8);
    const size = new DataView(head.buffer).getUint32(4, isLittleEndian);
    if (tagAt(head, 0) === describing) description = await file.read(at + 8, Math.min(size, LONGEST_DESCRIPTION));
    if (tagAt(head, 0) === holding) {
      const isUnset =
        size <= (isLittleEndian ? 0 : 8) || (size >= UNSET_SIZE && at + 8 + size > file.size) || size === 0xffff_ffff;
      if (!isUnset && at + 8 + size > file.size + 1) throw cutShort(file.size - at - 8, size);
      sound = sliceOf(file, at + 8, isUnset ? file.size : at + 8 + size);
    }
    at += 8 + size;
    // An odd chunk should be padded, and some programs forget to.
    if (size % 2 === 1 && (await file.read(at, 1))[0] === 0) at++;
  }
  if (!description || description.length < 16 || !sound)
    throw new Error('it is cut short or damaged: its header is incomplete');
  return { description, sound };
}

function chunk(name: string, isLittleEndian: boolean, ...bodies: (Uint8Array | string)[]): Uint8Array<ArrayBuffer> {
  const parts = [name, new Uint8Array(4), ...bodies].map((part) =>
    typeof part === 'string' ? new TextEncoder().encode(part) : part,
  );
  const size = parts.reduce((total, { length }) => total + length, 0);
  const bytes = new Uint8Array(size + (size % 2));
  parts.reduce((at, part) => (bytes.set(part, at), at + part.length), 0);
  new DataView(bytes.buffer).setUint32(4, bytes.length - 8, isLittleEndian);
  return bytes;
}

export async function* decodeWav(file: ByteSource): Decoding {
  const { description, sound } = await findSound(file, 'fmt ', 'data', true);
  const view = new DataView(description.buffer);
  const [channels, rate, bytesPerSecond, frameSize] = [
    view.getUint16(2, true),
    view.getUint32(4, true),
    view.getUint32(8, true),
    view.getUint16(12, true),
  ];
  if (!(channels > 0 && frameSize >= channels))
    throw new Error('its header is damaged: it states no channels or no sample size');
  checkDuration(sound.size / Math.max(bytesPerSecond, view.getUint16(14, true) >= 8 ? rate * frameSize : 1));
  const decoder = wavDecoder();
  decoder.decode(chunk('RIFF', true, 'WAVE', chunk('fmt ', true, description), chunk('data', true)));
  for await (const [piece, done] of piecesOf([sound], PIECE)) yield [decoder.decode(piece), done];
}

export async function* decodeAiffFile(file: ByteSource): Decoding {
  const { description, sound } = await findSound(file, 'COMM', 'SSND', false);
  const form = tagAt(await file.read(8, 4), 0);
  const view = new DataView(description.buffer);
  const coding = form === 'AIFC' ? tagAt(description, 18).toLowerCase() : 'none';
  const isInteger = ['none', 'twos', 'sowt'].includes(coding);
  const sampleSize = isInteger ? Math.ceil(view.getUint16(6) / 8) : { fl32: 4, fl64: 8, alaw: 1, ulaw: 1 }[coding];
  if (sampleSize === undefined) throw new Error(`its sound is compressed as "${coding}", which Lowdown does not read`);
  const frameSize = view.getUint16(0) * sampleSize;
  if (frameSize === 0 || sound.size < 8)
    throw new Error('its header is damaged: it states no channels or no sample size');
  const samples = sliceOf(sound, 8 + new DataView((await sound.read(0, 4)).buffer).getUint32(0));
  view.setUint32(2, PIECE);
  if (isInteger) view.setUint16(6, 8 * sampleSize);
  for await (const [piece, done] of piecesOf([samples], frameSize * Math.ceil(PIECE / frameSize))) {
    // The decoder takes 8-bit samples to be unsigned, which in AIFF they are not.
    const data = isInteger && sampleSize === 1 ? piece.map((byte) => byte ^ 0x80) : piece;
    const decoded = decodeAiff(
      chunk('FORM', false, form, chunk('COMM', false, description), chunk('SSND', false, new Uint8Array(8), data)),
    );
    checkDuration(samples.size / frameSize / (decoded.sampleRate || Infinity));
    yield [decoded, done];
  }
}

// Audio files, written from their specifications.
import { readFileSync } from 'node:fs';

export function chunk(name, body, { isBigEndian = false, size = body.length, pad = true } = {}) {
  const head = Buffer.alloc(8, name.padEnd(8, '\0'), 'latin1');
  head[isBigEndian ? 'writeUInt32BE' : 'writeUInt32LE'](size, 4);
  return Buffer.concat([head, Buffer.from(body), Buffer.alloc(pad ? body.length % 2 : 0)]);
}

function interleave(channels, bytes, write) {
  const data = Buffer.alloc(channels.length * channels[0].length * bytes);
  channels.forEach((samples, channel) =>
    samples.forEach((sample, i) => write(data, sample, (i * channels.length + channel) * bytes)),
  );
  return data;
}

export function wav(
  channels,
  rate,
  { bits = 16, isFloat = false, isExtensible = false, before = [], after = [], dataSize } = {},
) {
  const bytes = Math.ceil(bits / 8);
  const data = interleave(channels, bytes, (buffer, sample, at) => {
    if (isFloat) buffer[bits === 32 ? 'writeFloatLE' : 'writeDoubleLE'](sample, at);
    else if (bits === 8) buffer.writeUInt8(128 + Math.round(127 * sample), at);
    else buffer.writeIntLE(Math.round(sample * (2 ** (bits - 1) - 1)) * 2 ** (8 * bytes - bits), at, bytes);
  });
  const format = Buffer.alloc(isExtensible ? 40 : 16);
  format.writeUInt16LE(isExtensible ? 0xfffe : isFloat ? 3 : 1, 0);
  format.writeUInt16LE(channels.length, 2);
  format.writeUInt32LE(rate, 4);
  format.writeUInt32LE(rate * bytes * channels.length, 8);
  format.writeUInt16LE(bytes * channels.length, 12);
  format.writeUInt16LE(isExtensible ? 8 * bytes : bits, 14);
  if (isExtensible)
    format.set(
      [22, 0, bits, 0, 0, 0, 0, 0, isFloat ? 3 : 1, 0, ...Buffer.from('000000001000800000aa00389b71', 'hex')],
      16,
    );
  return chunk(
    'RIFF',
    Buffer.concat([
      Buffer.from('WAVE'),
      ...before,
      chunk('fmt ', format),
      chunk('data', data, { size: dataSize }),
      ...after,
    ]),
  );
}

export function aiff(channels, rate, bits) {
  const big = { isBigEndian: true };
  const common = Buffer.alloc(18);
  const exponent = Math.floor(Math.log2(rate));
  common.writeUInt16BE(channels.length, 0);
  common.writeUInt32BE(channels[0].length, 2);
  common.writeUInt16BE(bits, 6);
  common.writeUInt16BE(16383 + exponent, 8);
  common.writeUInt32BE(rate * 2 ** (31 - exponent), 10);
  const data = interleave(channels, bits / 8, (buffer, sample, at) =>
    buffer.writeIntBE(Math.round(sample * (2 ** (bits - 1) - 1)), at, bits / 8),
  );
  const chunks = [
    chunk('NAME', Buffer.from('odd'), big),
    chunk('COMM', common, big),
    chunk('SSND', Buffer.concat([Buffer.alloc(8), data]), big),
  ];
  return chunk('FORM', Buffer.concat([Buffer.from('AIFF'), ...chunks]), big);
}

export const fixture = (name) => readFileSync(`test/fixtures/audio/${name}`);

/** The two chunks of a plain WAV file. */
const partsOf = (file) => ({ format: file.subarray(20, 36), data: file.subarray(44) });

function long(value, order = 'LE') {
  const bytes = Buffer.alloc(8);
  bytes[`writeBigInt64${order}`](BigInt(value));
  return bytes;
}

export function wave64(channels, rate, bits) {
  const { format, data } = partsOf(wav(channels, rate, { bits }));
  const guid = (name, rest = 'f3acd3118cd100c04f8edb8a') =>
    Buffer.concat([Buffer.from(name), Buffer.from(rest, 'hex')]);
  const part = (name, body) =>
    Buffer.concat([guid(name), long(24 + body.length), body, Buffer.alloc(-body.length & 7)]);
  const body = Buffer.concat([
    guid('wave'),
    part('junk', Buffer.alloc(3, 1)),
    part('fmt ', format),
    part('data', data),
  ]);
  return Buffer.concat([guid('riff', '2e91cf11a5d628db04c10000'), long(24 + body.length), body]);
}

export function rf64(channels, rate, after) {
  const { format, data } = partsOf(wav(channels, rate));
  const sizes = chunk('ds64', Buffer.concat([long(0), long(data.length), long(channels[0].length), Buffer.alloc(4)]));
  const unset = { size: 0xffff_ffff };
  return chunk(
    'RF64',
    Buffer.concat([Buffer.from('WAVE'), sizes, chunk('fmt ', format), chunk('data', data, unset), after]),
    unset,
  );
}

/** A WAV file that holds `data` in the format with this number. */
export function wavOf(tag, data) {
  const format = Buffer.alloc(30);
  format.writeUInt16LE(tag, 0);
  format.writeUInt16LE(1, 2);
  return chunk('RIFF', Buffer.concat([Buffer.from('WAVE'), chunk('fmt ', format), chunk('data', data)]));
}

/** `fields` are the flags, the bytes and frames of a packet, the channels and the bits. */
function cafOf(rate, coding, fields, data, { isUnset = false, after = [] } = {}) {
  const description = Buffer.alloc(32);
  description.writeDoubleBE(rate);
  description.write(coding, 8);
  fields.forEach((value, i) => description.writeUInt32BE(value, 12 + 4 * i));
  const sound = [Buffer.from('data'), long(isUnset ? -1 : 4 + data.length, 'BE'), Buffer.alloc(4), data];
  return Buffer.concat([Buffer.from('caff\0\x01\0\0desc'), long(32, 'BE'), description, ...sound, ...after]);
}

export function caf(channels, rate, { isFloat = false, isUnset = false } = {}) {
  const bytes = isFloat ? 4 : 3;
  const data = interleave(channels, bytes, (buffer, sample, at) =>
    isFloat ? buffer.writeFloatLE(sample, at) : buffer.writeIntBE(Math.round(sample * (2 ** 23 - 1)), at, bytes),
  );
  return cafOf(rate, 'lpcm', [isFloat ? 3 : 0, bytes * channels.length, 1, channels.length, 8 * bytes], data, {
    isUnset,
  });
}

/** The packets of a mono ADTS file in CAF, as Apple's loops are kept. */
export function aacInCaf(adts, rate) {
  const packets = [];
  for (let at = 0, size; at < adts.length; at += size) {
    size = (adts.readUIntBE(at + 3, 3) >> 5) & 0x1fff;
    packets.push(adts.subarray(at + 7, at + size));
  }
  const sizes = packets.flatMap(({ length }) => (length < 128 ? [length] : [128 + (length >> 7), length & 127]));
  const priming = Buffer.from([0, 0, 4, 0, 0, 0, 0, 0]);
  const table = Buffer.concat([
    long(packets.length, 'BE'),
    long(1024 * (packets.length - 1), 'BE'),
    priming,
    Buffer.from(sizes),
  ]);
  const after = [Buffer.from('pakt'), long(table.length, 'BE'), table];
  return cafOf(rate, 'aac ', [0, 0, 1024, 1, 0], Buffer.concat(packets), { after });
}

/** Two channels of whole numbers, whose blocks of 192 call for each of FLAC's kinds of subframe and of stereo. */
export function integerSweep(bits) {
  let seed = 1;
  const noise = () => (seed = (seed * 48_271) % 0x7fff_ffff) / 0x4000_0000 - 1;
  const tone = (i) => 0.8 * Math.sin(i / 5 + (i * i) / 9000);
  const blocks = [
    () => [0.25, -1],
    () => [noise(), noise()],
    (i) => [tone(i), -tone(i)],
    (i) => [tone(i), tone(i) + noise() / 9],
    (i) => [tone(i) + noise() / 9, tone(i)],
    (i, side = noise() / 9) => [tone(i) + side, tone(i) - side],
    (i) => [(i % 192) / 200, Math.round(8 * tone(i)) / 8],
  ];
  const frames = Array.from({ length: 192 * blocks.length - 50 }, (_, i) => blocks[Math.floor(i / 192)](i));
  const top = 2 ** (bits - 1) - 1;
  return [0, 1].map((channel) => frames.map((frame) => Math.max(-top, Math.round(frame[channel] * (top + 1))) + 0));
}

/** The samples of a 24-bit WAV file of one channel, with the plain header of 44 bytes. */
export function samplesOfWav(bytes) {
  const data = Buffer.from(bytes);
  return Float32Array.from({ length: data.readUInt32LE(40) / 3 }, (_, i) => data.readIntLE(44 + 3 * i, 3) / 2 ** 23);
}

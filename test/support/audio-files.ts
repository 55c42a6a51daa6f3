// WAV and AIFF files, written from their specifications.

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
  const bytes = bits / 8;
  const data = interleave(channels, bytes, (buffer, sample, at) => {
    if (isFloat) buffer[bits === 32 ? 'writeFloatLE' : 'writeDoubleLE'](sample, at);
    else if (bits === 8) buffer.writeUInt8(128 + Math.round(127 * sample), at);
    else buffer.writeIntLE(Math.round(sample * (2 ** (bits - 1) - 1)), at, bytes);
  });
  const format = Buffer.alloc(isExtensible ? 40 : 16);
  format.writeUInt16LE(isExtensible ? 0xfffe : isFloat ? 3 : 1, 0);
  format.writeUInt16LE(channels.length, 2);
  format.writeUInt32LE(rate, 4);
  format.writeUInt32LE(rate * bytes * channels.length, 8);
  format.writeUInt16LE(bytes * channels.length, 12);
  format.writeUInt16LE(bits, 14);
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

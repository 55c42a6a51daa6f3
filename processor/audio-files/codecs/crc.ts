/** A cyclic redundancy check as FLAC and Ogg use it: the highest bit first, from zero, with nothing inverted. */
export function crcOf(width: 8 | 16 | 32, polynomial: number): (bytes: Uint8Array) => number {
  // The remainder is kept at the top of 32 bits, so that one loop serves every width.
  const divisor = polynomial << (32 - width);
  const table = new Int32Array(256).map((_, byte) => {
    let remainder = byte << 24;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder << 1) ^ (remainder < 0 ? divisor : 0);
    return remainder;
  });
  return (bytes) => {
    let remainder = 0;
    for (let i = 0; i < bytes.length; i++) remainder = (remainder << 8) ^ table[(remainder >>> 24) ^ bytes[i]];
    return remainder >>> (32 - width);
  };
}

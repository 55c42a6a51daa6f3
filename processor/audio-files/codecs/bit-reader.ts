/** Reads bits, the highest first. Past the end it reads zeros. */
export class BitReader {
  /** In bits. */
  position = 0;

  constructor(private readonly bytes: Uint8Array) {}

  /** Up to 53 bits. */
  unsigned(count: number): number {
    if (count > 24) return this.unsigned(count - 24) * 2 ** 24 + this.unsigned(24);
    const value = count === 0 ? 0 : this.peek() >>> (32 - count);
    this.position += count;
    return value;
  }

  signed(count: number): number {
    const value = this.unsigned(count);
    return count > 0 && value >= 2 ** (count - 1) ? value - 2 ** count : value;
  }

  /** The number of zeros before the next one. */
  unary(): number {
    const start = this.position;
    while (this.peek() === 0) {
      this.position += 24;
      if (this.position > 8 * this.bytes.length) throw new RangeError('the bits have run out');
    }
    this.position += Math.clz32(this.peek()) + 1;
    return this.position - start - 1;
  }

  /** At least the next 25 bits, at the top of a word. */
  private peek(): number {
    const { bytes, position } = this;
    const at = position >>> 3;
    return ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) << (position & 7);
  }
}

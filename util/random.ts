/** A seeded random number generator (xorshift32), so that noise, tests and training repeat exactly. */
export class Random {
  private state: number;

  constructor(seed: number) {
    // Neighbouring seeds would otherwise begin alike.
    this.state = Math.imul(seed + 1, 0x9e3779b1) || 1;
    for (let i = 0; i < 8; i++) this.next();
  }

  /** From 0 up to 1. */
  next(): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 0) / 2 ** 32;
  }

  between(lowest: number, highest: number): number {
    return lowest + (highest - lowest) * this.next();
  }

  /** Even on a logarithmic scale, as suits frequencies, gains and durations. */
  logBetween(lowest: number, highest: number): number {
    return lowest * (highest / lowest) ** this.next();
  }

  /** A whole number, both ends included. */
  integer(lowest: number, highest: number): number {
    return Math.floor(this.between(lowest, highest + 1));
  }

  /** Bell-shaped around zero, and never beyond three deviations. */
  bell(deviation: number): number {
    return 2 * deviation * (this.next() + this.next() + this.next() - 1.5);
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.integer(0, items.length - 1)];
  }
}

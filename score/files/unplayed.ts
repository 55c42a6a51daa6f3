/** Gathers the notations of a score that change its sound, and that its reader does not play. */
export class Unplayed {
  private readonly firstBars = new Map<string, number>();

  /** `things` is a plural, and `bar` counts from 0. */
  note(things: string, bar: number): void {
    this.firstBars.set(things, Math.min(bar, this.firstBars.get(things) ?? Infinity));
  }

  /** One sentence for them all, if there are any. */
  get warnings(): string[] {
    const kinds = [...this.firstBars].map(([things, bar]) => `${things} (from bar ${bar + 1})`);
    return kinds.length > 0 ? [`it is read without its ${kinds.join(', ')}`] : [];
  }
}

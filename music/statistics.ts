// Summaries of lists of numbers. They allocate, so they are not for the audio thread.

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** The value below which `share` of the values lie; NaN for an empty list. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const sorted = Float64Array.from(values).sort();
  return sorted[Math.min(sorted.length - 1, Math.floor(share * sorted.length))] ?? NaN;
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** Unlike `Math.max`, these take a list of any length. `bound` is the answer if no value lies beyond it. */
export function largest(values: ArrayLike<number>, bound: number = -Infinity): number {
  for (let i = 0; i < values.length; i++) bound = Math.max(bound, values[i]);
  return bound;
}

export function smallest(values: ArrayLike<number>, bound: number = Infinity): number {
  for (let i = 0; i < values.length; i++) bound = Math.min(bound, values[i]);
  return bound;
}

/** The index of the first of the largest values. */
export function indexOfLargest(values: ArrayLike<number>): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i;
  return best;
}

/** The whole numbers from `first` to `last`, both included. */
export function range(first: number, last: number): number[] {
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => first + i);
}

/** The first item of least cost. */
export function cheapest<Item>(items: readonly Item[], costOf: (item: Item) => number): Item {
  return items[indexOfLargest(items.map((item) => -costOf(item)))];
}

/** The index of the first item that passes a test which all later ones pass too; the length if there is none. */
export function firstIndexWhere<Item>(items: ArrayLike<Item>, passes: (item: Item) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Groups stand in the order of their first items. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}

export function rounded(value: number, decimals: number): number {
  return Number(value.toFixed(decimals)) + 0;
}

/** The remainder that is never negative. */
export function modulo(value: number, divisor: number): number {
  return ((value % divisor) + divisor) % divisor;
}

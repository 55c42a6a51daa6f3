// Making, searching and grouping arrays.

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
export function minBy<Item>(items: readonly Item[], costOf: (item: Item) => number): Item {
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

/** The index of the first of the sorted values that is not below `least`. Unlike `firstIndexWhere`, it needs no closure. */
export function firstFrom(sorted: Float64Array | Int32Array, least: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < least) low = middle + 1;
    else high = middle;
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

/** Whether any of some numbers, which must be in order, is less than `reach` from `value`. */
export function hasNear(numbers: readonly number[], value: number, reach: number): boolean {
  return numbers[firstIndexWhere(numbers, (each) => each > value - reach)] < value + reach;
}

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

// Arithmetic that `Math` lacks.
import { firstIndexWhere } from './arrays';

export function clamp(value: number, lowest: number, highest: number): number {
  return Math.min(highest, Math.max(lowest, value));
}

/** Never returns −0. */
export function rounded(value: number, decimals: number): number {
  return Number(value.toFixed(decimals)) + 0;
}

/** The remainder that is never negative. */
export function modulo(value: number, divisor: number): number {
  return ((value % divisor) + divisor) % divisor;
}

/** The shorter way round for a difference of phases, in cycles: from −0.5 to 0.5. */
export function wrapped(cycles: number): number {
  return cycles - Math.floor(cycles + 0.5);
}

export function sigmoid(logit: number): number {
  return 1 / (1 + Math.exp(-logit));
}

/** Along the straight lines between points, which must be at least two and in order. The outer lines go on. */
export function interpolate(points: readonly (readonly [number, number])[], x: number): number {
  const next = clamp(
    firstIndexWhere(points, ([from]) => from > x),
    1,
    points.length - 1,
  );
  const [[x0, y0], [x1, y1]] = [points[next - 1], points[next]];
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0 || 1);
}

/** The radians by which a second-order low-pass delays a sine at `ratio` times its corner. `damping` is 1 / Q. */
export function lowPassLag(ratio: number, damping: number): number {
  return Math.atan2(damping * ratio, 1 - ratio * ratio);
}

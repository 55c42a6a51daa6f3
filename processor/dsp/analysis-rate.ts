// Every estimator hears the same signal, whatever the rate of the host or the file.
import type { Hertz, Samples, Seconds } from '../../music/units';

export const ANALYSIS_RATE: Hertz = 12_000;
/** The step of the live analysis. At 48 kHz it is exactly one render block, so no evidence waits for the next. */
export const HOP: Samples = 32;
export const HOP_SECONDS: Seconds = HOP / ANALYSIS_RATE;

export function hopsIn(duration: Seconds): number {
  return Math.round(duration / HOP_SECONDS);
}

export function samplesIn(duration: Seconds): Samples {
  return Math.round(duration * ANALYSIS_RATE);
}

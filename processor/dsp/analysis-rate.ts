// Every estimator gets the same signal, whatever the rate of the host or the file.
import type { Hertz, Samples, Seconds } from '../../music/units';
import { HOP } from '../kernel/constants';

export { HOP };
/** At a host rate of 48 kHz, a hop is exactly one render block, so no sample waits for the next block. */
export const ANALYSIS_RATE: Hertz = 12_000;
export const HOP_SECONDS: Seconds = HOP / ANALYSIS_RATE;

export function hopsIn(duration: Seconds): number {
  return Math.round(duration / HOP_SECONDS);
}

export function samplesIn(duration: Seconds): Samples {
  return Math.round(duration * ANALYSIS_RATE);
}

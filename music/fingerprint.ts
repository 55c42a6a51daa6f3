// What a take's audio is recognised by: one bit at a steady rate, set where its filtered waveform is above zero.
import type { Hertz, Samples } from './units';

/** Four minutes of it are 19.2 kB as base64, whatever the sound. */
export const SIGN_RATE: Hertz = 480;

export const OPENING_POINTS = 48;

/** The filtered waveform at the take's first sound. */
export interface Opening {
  /** At the analysis rate. */
  readonly start: Samples;
  readonly points: Int8Array;
}

export interface Fingerprint {
  /** The number of signs. */
  readonly count: number;
  /** Eight to a byte, the earliest in the lowest bit. Silence is zeros. */
  readonly signs: Uint8Array;
  readonly opening: Opening;
}

/** Before and after the take there is silence. */
export function signAt({ count, signs }: Fingerprint, index: number): number {
  return index >= 0 && index < count ? (signs[index >> 3] >> (index & 7)) & 1 : 0;
}

import type { Fingerprint } from '../../music/fingerprint';
import { BandFilter, NOISE_FLOOR, SIGN_STEP } from './band';
import { openingOf } from './opening';

const PIECE = 2048 * SIGN_STEP;
/** The filters' tails never quite end, and must be silence too. */
const LEAST_POSITIVE = NOISE_FLOOR / 4;

/** `samples` are at the analysis rate, and are the recording times `gain`. */
export function fingerprintOf({ samples, gain }: { samples: Float32Array; gain: number }): Fingerprint {
  const count = Math.ceil(samples.length / SIGN_STEP);
  const signs = new Uint8Array(Math.ceil(count / 8));
  const filter = new BandFilter();
  for (let start = 0; start < samples.length; start += PIECE) {
    const piece = samples.slice(start, start + PIECE);
    filter.process(piece);
    for (let i = 0, index = start / SIGN_STEP; i < piece.length; i += SIGN_STEP, index++)
      if (piece[i] > gain * LEAST_POSITIVE) signs[index >> 3] |= 1 << (index & 7);
  }
  return { count, signs, opening: openingOf(samples, gain * LEAST_POSITIVE) };
}

// A region is often trimmed right to its first attack, where signs take a whole note to prove anything.
// So the waveform of the take's first 12 ms is kept too, and is recognised before the tracker has named that note.
import { type Opening, OPENING_POINTS } from '../../music/fingerprint';
import type { Samples } from '../../music/units';
import { HOP } from '../dsp/analysis-rate';
import { peakOf } from '../dsp/peaks';
import { BandFilter } from './band';
import { type BandHistory, RING } from './band-history';
import { RULES } from './rules';

const POINT_STEP: Samples = 3;
export const OPENING_LENGTH: Samples = OPENING_POINTS * POINT_STEP;
const FULL_SCALE = 127;

/** Samples up to `silence` are not yet sound. */
export function openingOf(samples: Float32Array, silence: number): Opening {
  const start = Math.max(
    0,
    samples.findIndex((sample) => Math.abs(sample) > silence),
  );
  const band = new Float32Array(OPENING_LENGTH);
  band.set(samples.subarray(start, start + OPENING_LENGTH));
  new BandFilter().process(band);
  const scale = FULL_SCALE / (peakOf(band, 0, OPENING_LENGTH) || 1);
  return { start, points: new Int8Array(OPENING_POINTS).map((_, i) => Math.round(scale * band[i * POINT_STEP])) };
}

/** How long ago the opening began, if it ended within the input's last hop; otherwise 0. */
export function ageOfOpening({ points }: Opening, { samples, now }: BandHistory): Samples {
  let energy = 0;
  for (let i = 0; i < OPENING_POINTS; i++) energy += points[i] * points[i];
  let best = 0;
  let mostExplained = energy * (1 - RULES.opening.residue ** 2);
  for (let age = OPENING_LENGTH; age < OPENING_LENGTH + HOP; age++) {
    // A least-squares fit by the input and its slope, which allows for any gain and for a fraction of a sample.
    let power = 0;
    let cross = 0;
    let slopePower = 0;
    let fit = 0;
    let slopeFit = 0;
    for (let i = 0, at = now - age; i < OPENING_POINTS; i++, at += POINT_STEP) {
      const value = samples[at & RING];
      const slope = samples[(at + 1) & RING] - samples[(at - 1) & RING];
      power += value * value;
      cross += value * slope;
      slopePower += slope * slope;
      fit += value * points[i];
      slopeFit += slope * points[i];
    }
    const determinant = power * slopePower - cross * cross;
    const gain = (fit * slopePower - slopeFit * cross) / determinant;
    const slopeGain = (slopeFit * power - fit * cross) / determinant;
    const explained = gain * fit + slopeGain * slopeFit;
    if (!(explained > mostExplained && Math.abs(slopeGain) < gain / 2)) continue;
    best = age;
    mostExplained = explained;
  }
  return best;
}

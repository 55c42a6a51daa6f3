// Puts an onset on the attack itself, in the waveform.
import { frequencyOf } from '../../music/pitch';
import type { Pitch, Samples, Seconds } from '../../music/units';
import { largest } from '../../util/statistics';
import { ANALYSIS_RATE, samplesIn } from '../dsp/analysis-rate';

/** An attack is what comes in the next 5 ms, against the 10 ms before. */
const AFTER = samplesIn(0.005);
const BEFORE = samplesIn(0.01);
/** Sound this far below the attack's peak is not yet part of it. */
const FLOOR = 0.1;
const CLEAR_RISE = 3;
/** How much the slope of the signal counts beside its size. A pluck is brighter than the note that it ends. */
const EMPHASIS = 4;

/** What is new in the signal: its size, less whatever one more period of the old note explains. */
function novelty(samples: Float32Array, start: number, length: Samples, oldPeriod: Samples): Float32Array {
  const at = (i: number): number => samples[i] ?? 0;
  const edge = (now: number, before: number): number => Math.abs(now) + EMPHASIS * Math.abs(now - before);
  const whole = Math.round(oldPeriod);
  return new Float32Array(length).map((_, k) => {
    const i = start + k;
    const plain = edge(at(i), at(i - 1));
    return whole > 0 ? Math.min(plain, edge(at(i) - at(i - whole), at(i - 1) - at(i - 1 - whole))) : plain;
  });
}

/** The attack within `reach` of a guess. A note that has none, such as a slur, keeps the guess. */
export function findAttack(samples: Float32Array, guess: Seconds, reach: Seconds, ringing?: Pitch): Seconds {
  const start = samplesIn(guess - reach) - BEFORE;
  const span = 2 * samplesIn(reach);
  const news = novelty(
    samples,
    start,
    BEFORE + span + AFTER,
    ringing === undefined ? 0 : ANALYSIS_RATE / frequencyOf(ringing),
  );
  const floor = FLOOR * largest(news);
  const energies = new Float64Array(news.length + 1);
  news.forEach((value, i) => (energies[i + 1] = energies[i] + value * value));
  const level = (from: number, length: Samples): number =>
    Math.sqrt((energies[from + length] - energies[from]) / length);

  let attack = guess;
  let steepest = CLEAR_RISE;
  for (let i = BEFORE; i < BEFORE + span; i++) {
    const rise =
      (level(i, AFTER) / (level(i - BEFORE, BEFORE) + floor / 4)) * (1 - 0.3 * Math.abs((2 * (i - BEFORE)) / span - 1));
    if (news[i] > floor && rise > steepest) [steepest, attack] = [rise, (start + i) / ANALYSIS_RATE];
  }
  return Math.max(0, attack);
}

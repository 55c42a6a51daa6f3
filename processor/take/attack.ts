// Puts an onset on the attack itself, in the waveform.
import type { Note } from '../../music/note';
import { frequencyOf } from '../../music/pitch';
import type { Samples, Seconds } from '../../music/units';
import { largest } from '../../util/statistics';
import { ANALYSIS_RATE, samplesIn } from '../dsp/analysis-rate';

/** The level of the 5 ms after a candidate is compared with that of the 10 ms before it. */
const AFTER = samplesIn(0.005);
const BEFORE = samplesIn(0.01);
/** The attack cannot begin under this share of its peak. */
const FLOOR = 0.1;
const CLEAR_RISE = 3;
/** The note before still rings for this long after its offset. */
const RINGING: Seconds = 0.03;
/** The weight of the first difference. It stresses high frequencies, since a pluck is brighter than a ringing note. */
const PRE_EMPHASIS = 4;

/** The rectified signal, or the residual of a comb filter at the old note's period where that is smaller. */
function novelty(samples: Float32Array, start: number, length: Samples, oldPeriod: Samples): Float32Array {
  const at = (i: number): number => samples[i] ?? 0;
  const edge = (now: number, before: number): number => Math.abs(now) + PRE_EMPHASIS * Math.abs(now - before);
  const whole = Math.round(oldPeriod);
  return new Float32Array(length).map((_, k) => {
    const i = start + k;
    const plain = edge(at(i), at(i - 1));
    return whole > 0 ? Math.min(plain, edge(at(i) - at(i - whole), at(i - 1) - at(i - 1 - whole))) : plain;
  });
}

/** The attack within `reach` of a guess. A note that has none, such as a slur, keeps the guess. */
export function findAttack(
  samples: Float32Array,
  guess: Seconds,
  reach: Seconds,
  before?: Pick<Note, 'offset' | 'pitch'>,
): Seconds {
  const oldPeriod = before && guess - before.offset < RINGING ? ANALYSIS_RATE / frequencyOf(before.pitch) : 0;
  const start = samplesIn(guess - reach) - BEFORE;
  const span = 2 * samplesIn(reach);
  const curve = novelty(samples, start, BEFORE + span + AFTER, oldPeriod);
  const floor = FLOOR * largest(curve);
  const energies = new Float64Array(curve.length + 1);
  curve.forEach((value, i) => (energies[i + 1] = energies[i] + value * value));
  const level = (from: number, length: Samples): number =>
    Math.sqrt((energies[from + length] - energies[from]) / length);

  let attack = guess;
  let steepest = CLEAR_RISE;
  for (let i = BEFORE; i < BEFORE + span; i++) {
    const rise =
      (level(i, AFTER) / (level(i - BEFORE, BEFORE) + floor / 4)) * (1 - 0.3 * Math.abs((2 * (i - BEFORE)) / span - 1));
    if (curve[i] > floor && rise > steepest) [steepest, attack] = [rise, (start + i) / ANALYSIS_RATE];
  }
  return Math.max(0, attack);
}

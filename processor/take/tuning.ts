// Estimates the frequency of A4 in a recording, from how its strong partials lie between the semitones.
import { CONCERT_PITCH, frequencyOf, pitchOf } from '../../music/pitch';
import type { Hertz, Seconds, Semitones } from '../../music/units';
import { range } from '../../util/arrays';
import { modulo, rounded } from '../../util/math';
import { median } from '../../util/statistics';
import { ANALYSIS_RATE } from '../dsp/analysis-rate';
import { partialsOf } from '../dsp/partials';
import { Spectrum } from '../dsp/spectrum';
import type { DetectedNote } from './method';

const FRAME = 4096;
const MOST_FRAMES = 120;
/** Higher partials are sharp with the stiffness of the string. */
const HIGHEST: Hertz = 1500;
/** Partials more than 26 dB under the strongest of their frame are left out. */
const WEAKEST = 0.05;
/** Stiff strings and hard plucks make a bass's periods sharper than its low partials, but not by this much. */
const MISTUNED: Semitones = 0.28;
/** A string is sharp for this long after a pluck. So if the notes are shorter, a pitch between two semitones is read as the lower. */
const ATTACK: Seconds = 0.11;
const FLATTEST_ATTACK: Semitones = -0.25;

export function estimateReferencePitch(samples: Float32Array): Hertz {
  const spectrum = new Spectrum(FRAME, FRAME);
  const count = Math.min(MOST_FRAMES, Math.ceil((4 * samples.length) / FRAME));
  let [x, y] = [0, 0];
  for (const i of range(0, count - 1)) {
    const amplitudes = spectrum.measure(samples, ((i + 0.5) * samples.length) / count).map(Math.sqrt);
    const partials = partialsOf(amplitudes, ANALYSIS_RATE / FRAME, WEAKEST).filter(
      ({ frequency }) => frequency > 35 && frequency < HIGHEST,
    );
    for (const { frequency, amplitude } of partials) {
      x += amplitude * Math.cos(2 * Math.PI * pitchOf(frequency));
      y += amplitude * Math.sin(2 * Math.PI * pitchOf(frequency));
    }
  }
  return rounded(frequencyOf(pitchOf(CONCERT_PITCH) + Math.atan2(y, x) / (2 * Math.PI)), 1);
}

/** The same reference, unless the pitch curves of the notes that were found with it show that it is wrong. */
export function retuned(reference: Hertz, notes: readonly DetectedNote[]): Hertz {
  const pitched = notes.filter(({ curve }) => curve);
  const departure = median(pitched.map(({ curve = [] }) => median(curve))) / 100;
  const tuning = pitchOf(reference) - pitchOf(CONCERT_PITCH);
  const isAllAttack = median(pitched.map(({ onset, offset }) => offset - onset)) < ATTACK;
  if (!isAllAttack && !(Math.abs(departure) > MISTUNED)) return reference;
  const flattest = isAllAttack ? FLATTEST_ATTACK : -0.5;
  const corrected = flattest + modulo(tuning + departure - flattest, 1);
  return Math.abs(corrected - tuning) > MISTUNED
    ? rounded(frequencyOf(pitchOf(CONCERT_PITCH) + corrected), 1)
    : reference;
}

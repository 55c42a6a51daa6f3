// Estimates the frequency of A4 in a recording, from how its strong partials lie between the semitones.
import { CONCERT_PITCH, frequencyOf, pitchOf } from '../../music/pitch';
import type { Cents, Hertz } from '../../music/units';
import { range } from '../../util/arrays';
import { rounded } from '../../util/math';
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
const MISTUNED: Cents = 28;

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

/** The same reference, unless the pitch curves of the notes that were found with it lie far to one side. */
export function retuned(reference: Hertz, notes: readonly DetectedNote[]): Hertz {
  const departure = median(notes.flatMap(({ curve }) => (curve ? [median(curve)] : [])));
  if (!(Math.abs(departure) > MISTUNED)) return reference;
  const pitch = pitchOf(reference) + departure / 100;
  return rounded(frequencyOf(pitchOf(CONCERT_PITCH) + pitch - Math.round(pitch)), 1);
}

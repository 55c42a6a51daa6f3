// The hollow body of an upright, as a microphone hears it.
import type { Hertz } from '../../../music/units';
import { ANALYSIS_RATE, samplesIn } from '../../../processor/dsp/analysis-rate';
import { Biquad } from '../../../processor/dsp/biquad';
import type { Random } from '../../../util/random';
import type { Stroke } from './stroke';

/** Its modes are the air's, the top plate's, and then ever more of the wood's, up to here. */
const HIGHEST_MODE: Hertz = 700;

/** The finger lets go of a steady force on the bridge, which knocks the body before the string has swung once. */
function addKnocks(sound: Float32Array, strokes: readonly Stroke[], random: Random): void {
  const [force, release] = [random.logBetween(0.1, 1.6) * random.pick([-1, 1]), random.logBetween(0.004, 0.014)];
  for (const { onset, gain } of strokes) {
    const [first, length] = [samplesIn(onset), samplesIn(release * random.logBetween(0.7, 1.4))];
    const height = force * gain * random.between(0.5, 1);
    for (let i = 0; i < Math.min(length, sound.length - first); i++)
      sound[first + i] += height * Math.sin((Math.PI * i) / length) ** 2;
  }
}

/** The body radiates little below its air mode, and a soft finger on a gut string leaves little above its first few. */
export function playThroughBody(sound: Float32Array, strokes: readonly Stroke[], random: Random): void {
  const air: Hertz = random.logBetween(52, 85);
  addKnocks(sound, strokes, random);
  Biquad.highPass(ANALYSIS_RATE, air * random.between(0.6, 1), random.between(0.7, 1.5)).process(sound);
  Biquad.peak(ANALYSIS_RATE, air, random.logBetween(1.5, 6), random.between(4, 18)).process(sound);
  for (let mode = air * random.between(1.4, 1.9); mode < HIGHEST_MODE; mode *= random.between(1.15, 1.6))
    Biquad.peak(ANALYSIS_RATE, mode, random.logBetween(3, 12), random.between(-9, 14)).process(sound);
  Biquad.lowPass(ANALYSIS_RATE, random.logBetween(110, 1500), 0.55).process(sound);
}

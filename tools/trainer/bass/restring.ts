// A recorded bass as it would sound with thicker or shorter strings, or played high up the neck.
import FFT from 'fft.js';
import { frequencyOf } from '../../../music/pitch';
import type { Samples } from '../../../music/units';
import { Biquad } from '../../../processor/dsp/biquad';
import type { Random } from '../../../util/random';
import { cutSample, LEAD_IN, type Sample, SAMPLE_RATE, type SampleSet, tuneSet } from '../sample';

/** The transform is four times the longest sound, so that its bins lie close enough to interpolate between. */
const LONGEST: Samples = 16_384;
const SIZE = 4 * LONGEST;
const ATTACK: Samples = LEAD_IN * SAMPLE_RATE;
const fft = new FFT(SIZE);
const [signal, spectrum, warped] = [SIZE, 2 * SIZE, 2 * SIZE].map((length) => new Float64Array(length));

/**
 * Moves partial n to n·√(1 + B·n²), where B is `stiffness`, and leaves the fundamental where it is.
 * Phases count from the attack, which therefore stays as sudden as it was.
 */
export function stiffen({ sound, pitch }: Pick<Sample, 'sound' | 'pitch'>, stiffness: number): Float32Array {
  const length = Math.min(LONGEST, sound.length);
  const placeOf = (i: number): number => (i - ATTACK + SIZE) % SIZE;
  signal.fill(0);
  for (let i = 0; i < length; i++) signal[placeOf(i)] = sound[i];
  fft.realTransform(spectrum, signal);
  const fundamental = (frequencyOf(pitch) * SIZE) / SAMPLE_RATE;
  const sourceOf = (bin: number): number => {
    const root = Math.sqrt(1 + 4 * stiffness * (1 + stiffness) * (bin / fundamental) ** 2);
    return fundamental * Math.sqrt((root - 1) / (2 * stiffness));
  };
  warped.fill(0);
  for (let bin = 1; bin < SIZE / 2; bin++) {
    const source = sourceOf(bin);
    const below = Math.floor(source);
    // A partial that is spread over more bins must be lower in each, to be as loud as before.
    const gain = source - sourceOf(bin - 1);
    for (let part = 0, at = 2 * below; part < 2; part++, at++)
      warped[2 * bin + part] = gain * (spectrum[at] + (source - below) * (spectrum[at + 2] - spectrum[at]));
  }
  fft.completeSpectrum(warped);
  fft.inverseTransform(spectrum, warped);
  return new Float32Array(length).map((_, i) => spectrum[2 * placeOf(i)]);
}

/** The stiffer a string, the fewer of its partials are strong. */
export function restring(set: SampleSet, random: Random): SampleSet {
  const usual = random.logBetween(3e-4, 1e-2);
  const dullness = random.logBetween(0.06, 0.35);
  const chosen = set.filter(() => random.chance(60 / set.length));
  return tuneSet(
    chosen.map((sample) => {
      const stiffness = usual * random.logBetween(0.4, 1.5);
      const sound = stiffen(sample, stiffness);
      const cutoff = (frequencyOf(sample.pitch) * dullness) / Math.sqrt(stiffness);
      Biquad.lowPass(SAMPLE_RATE, Math.min(cutoff, SAMPLE_RATE / 4), 0.55).process(sound);
      return cutSample(sound, 0, LEAD_IN + sample.length, sample.pitch);
    }),
  );
}

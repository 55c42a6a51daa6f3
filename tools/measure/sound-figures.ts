// What is measured of the synth's sound, mostly against the bass that plays it. docs/figures.md explains the figures.
import { frequencyOf } from '../../music/pitch';
import { type Cents, type Decibels, type Hertz, type Seconds, toDecibels } from '../../music/units';
import { Biquad } from '../../processor/dsp/biquad';
import { peakOf } from '../../processor/dsp/peaks';
import { wrapped } from '../../util/math';
import { mean, sum } from '../../util/statistics';
import type { Label } from '../corpus/corpus';

export const RATE: Hertz = 48_000;
/** By then the oscillators have taken over. */
const HELD_FROM: Seconds = 0.06;

export function between(sound: Float32Array, from: Seconds, until: Seconds): Float32Array {
  return sound.subarray(Math.max(0, Math.round(from * RATE)), Math.round(until * RATE));
}

export function levelOf(sound: Float32Array): Decibels {
  let energy = 0;
  for (let i = 0; i < sound.length; i++) energy += sound[i] * sound[i];
  return toDecibels(Math.sqrt(energy / sound.length));
}

/** Under a Hann window. The phase is in cycles, at the start. */
export function partialOf(sound: Float32Array, frequency: Hertz): { amplitude: number; phase: number } {
  let [real, imaginary] = [0, 0];
  // A low partial needs only some of the samples.
  const stride = Math.ceil(RATE / frequency / 200);
  for (let i = 0; i < sound.length; i += stride) {
    const windowed = (2 * stride * sound[i] * (1 - Math.cos((2 * Math.PI * i) / sound.length))) / sound.length;
    real += windowed * Math.cos((2 * Math.PI * frequency * i) / RATE);
    imaginary -= windowed * Math.sin((2 * Math.PI * frequency * i) / RATE);
  }
  return { amplitude: Math.hypot(real, imaginary), phase: Math.atan2(imaginary, real) / (2 * Math.PI) };
}

/** When a note that follows a rest reaches a quarter of its peak. */
export function attackTimeOf(sound: Float32Array, onset: Seconds): Seconds | undefined {
  const [rest, note] = [between(sound, onset - 0.06, onset - 0.01), between(sound, onset - 0.01, onset + 0.12)];
  const peak = peakOf(note, 0, note.length);
  if (peakOf(rest, 0, rest.length) >= 0.15 * peak) return undefined;
  return onset - 0.01 + note.findIndex((sample) => Math.abs(sample) >= peak / 4) / RATE;
}

/** By how many degrees the synth's fundamental leads the bass's, in each window of three periods where the bass has one. */
export function phaseErrorsOf(bass: Float32Array, synth: Float32Array, { onset, offset, pitch }: Label): number[] {
  const frequency = frequencyOf(pitch);
  const errors: number[] = [];
  for (let from = onset + HELD_FROM; from + 3 / frequency < offset - 0.02; from += 0.05) {
    const [played, made] = [bass, synth].map((sound) => {
      const window = between(sound, from, from + 3 / frequency);
      const { amplitude, phase } = partialOf(window, frequency);
      return amplitude > 0.05 * peakOf(window, 0, window.length) ? phase : NaN;
    });
    if (!Number.isNaN(played)) errors.push(Number.isNaN(made) ? 180 : 360 * wrapped(made - played));
  }
  return errors;
}

/** What the synth does to the level of the bass's fundamental, as a layer. */
export function layerGainOf(bass: Float32Array, synth: Float32Array, { onset, offset, pitch }: Label): Decibels {
  const [dry, wet] = [bass, synth].map((sound) => between(sound, onset + HELD_FROM, offset));
  const both = dry.map((sample, i) => sample + wet[i]);
  return toDecibels(partialOf(both, frequencyOf(pitch)).amplitude / partialOf(dry, frequencyOf(pitch)).amplitude);
}

/** How far the fundamental lies from a note's pitch, by how its phase moves through the note. */
export function tuningOf(sound: Float32Array, { onset, offset, pitch }: Label): Cents {
  const frequency = frequencyOf(pitch);
  const hop = Math.round(RATE / frequency) / RATE;
  const phaseAt = (time: Seconds): number => partialOf(between(sound, time, time + 3 * hop), frequency).phase;
  const steps: number[] = [];
  for (let from = onset + 2 * HELD_FROM; from + 4 * hop < offset - 0.02; from += hop)
    steps.push(wrapped(phaseAt(from + hop) - phaseAt(from) - frequency * hop));
  return steps.length > 3 ? 1200 * Math.log2(1 + mean(steps) / hop / frequency) : NaN;
}

export function correlationOf(first: readonly number[], second: readonly number[]): number {
  const [a, b] = [first, second].map((values) => values.map((value) => value - mean(values)));
  const product = (left: number[], right: number[]): number => sum(left.map((value, i) => value * right[i]));
  return product(a, b) / Math.sqrt(product(a, a) * product(b, b));
}

/** The level after the two filters of ITU-R BS.1770, with no gate. */
export function loudnessOf(sound: Float32Array): Decibels {
  const [weighted, highs] = [sound.slice(), sound.slice()];
  Biquad.highPass(RATE, 1500, 0.5).process(highs);
  for (let i = 0; i < sound.length; i++) weighted[i] += 0.585 * highs[i];
  Biquad.highPass(RATE, 38, 0.5).process(weighted);
  return levelOf(weighted);
}

/**
 * How far under a steady note lies all that is none of its harmonics, up to 20 kHz. Harmonics of `fundamental` that move
 * with an envelope are lines of some width, so only the middle halves of the gaps between them are counted, and doubled.
 */
export function aliasingOf(spectrum: Float32Array, binWidth: Hertz, fundamental: Hertz): Decibels {
  const audible = spectrum.subarray(0, 20_000 / binWidth);
  const gaps = audible.filter((_, bin) => Math.abs(wrapped((bin * binWidth) / fundamental)) > 0.25);
  return 10 * Math.log10(sum(audible) / (2 * sum(gaps)));
}

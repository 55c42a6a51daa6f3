// Cabinets and rooms, as impulse responses.
import FFT from 'fft.js';
import { type Decibels, type Seconds, toAmplitude } from '../../music/units';
import { ANALYSIS_RATE, samplesIn } from '../../processor/dsp/analysis-rate';
import { Biquad } from '../../processor/dsp/biquad';
import { resample } from '../../processor/dsp/resampler';
import type { Random } from '../../util/random';
import { addSound, peakOf, rmsOf } from './effects';
import type { Selection } from './recipe';
import { named, readSounds } from './selections';

export interface Responses {
  readonly cabinets: readonly Float32Array[];
  readonly reverbs: readonly Float32Array[];
}

const REVERBS = /^backing\/response-(plate|spring)/;
const CABINETS = /^backing\/response-(?!plate|spring)/;
const CABINET_LENGTH: Seconds = 0.16;
/** A response begins at this share of its peak. What comes before is the sound's way to the microphone. */
const ARRIVAL = 0.05;
const SMALLEST_TRANSFORM = 4096;

const transforms = new Map<number, FFT>();

export async function gatherResponses(corpus: string, selections: readonly Selection[]): Promise<Responses> {
  const read = async (names: RegExp): Promise<Float32Array[]> =>
    (await readSounds(corpus, named(selections, names), ANALYSIS_RATE)).map((response) => {
      const least = ARRIVAL * peakOf(response);
      return response.subarray(response.findIndex((value) => Math.abs(value) > least));
    });
  return { cabinets: await read(CABINETS), reverbs: await read(REVERBS) };
}

/** By overlap-add, with one block in the real part of each transform and the next in the imaginary. */
export function convolved(sound: Float32Array, response: Float32Array): Float32Array {
  const size = Math.max(SMALLEST_TRANSFORM, 2 ** Math.ceil(Math.log2(2 * response.length)));
  const fft = transforms.get(size) ?? new FFT(size);
  transforms.set(size, fft);
  const [signal, spectrum, filter] = [0, 1, 2].map(() => new Float64Array(2 * size));
  for (let i = 0; i < response.length; i++) signal[2 * i] = response[i];
  fft.transform(filter, signal);
  const block = size - response.length;
  const result = new Float32Array(sound.length);
  for (let start = 0; start < sound.length; start += 2 * block) {
    const eachSample = (length: number, visit: (at: number, n: number) => void): void => {
      for (let part = 0, first = start; part < 2; part++, first += block)
        for (let i = 0; i < Math.min(length, sound.length - first); i++) visit(2 * i + part, first + i);
    };
    signal.fill(0);
    eachSample(block, (at, n) => (signal[at] = sound[n]));
    fft.transform(spectrum, signal);
    for (let re = 0, im = 1; re < 2 * size; re += 2, im += 2) {
      const real = spectrum[re] * filter[re] - spectrum[im] * filter[im];
      spectrum[im] = spectrum[re] * filter[im] + spectrum[im] * filter[re];
      spectrum[re] = real;
    }
    fft.inverseTransform(signal, spectrum);
    eachSample(size, (at, n) => (result[n] += signal[at]));
  }
  return result;
}

/** The sound of a recorded cabinet that is made larger or smaller, at the level of the direct signal, and perhaps with some of it. */
export function playThroughCabinet(sound: Float32Array, { cabinets }: Responses, random: Random): void {
  if (cabinets.length === 0) return;
  const recorded = random.pick(cabinets).subarray(0, samplesIn(CABINET_LENGTH));
  const response = resample(recorded, ANALYSIS_RATE * random.logBetween(0.6, 1.2), ANALYSIS_RATE);
  const wet = convolved(sound, response.subarray(0, samplesIn(CABINET_LENGTH)));
  const [gain, direct] = [rmsOf(sound) / rmsOf(wet), random.chance(0.35) ? random.bell(0.7) : 0];
  for (let i = 0; i < sound.length; i++) sound[i] = direct * sound[i] + gain * wet[i];
}

export interface Room {
  /** The time in which it dies by 60 dB, and its level against the direct sound. */
  readonly decay: Seconds;
  readonly wet: Decibels;
}

/** A recorded reverb, cut to the room's decay, or else noise that dies in that time. */
export function addRoom(sound: Float32Array, { decay, wet }: Room, { reverbs }: Responses, random: Random): void {
  const recorded = reverbs.length > 0 && random.chance(0.4) ? random.pick(reverbs) : undefined;
  const [delay, fall] = [samplesIn(random.logBetween(0.002, 0.03)), 0.001 ** (1 / samplesIn(decay))];
  const response = new Float32Array(delay + samplesIn(0.75 * decay));
  for (let i = delay, gain = 1; i < response.length; i++, gain *= fall)
    response[i] = gain * (recorded ? (recorded[i - delay] ?? 0) : random.next() - 0.5);
  Biquad.lowPass(ANALYSIS_RATE, random.logBetween(500, 5000), 0.5).process(response);
  const reverberation = convolved(sound, response);
  addSound(sound, reverberation, (toAmplitude(wet) * rmsOf(sound)) / rmsOf(reverberation));
}

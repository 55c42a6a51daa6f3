// Variants of a recording, in which the rules for tuning and for interference have something to do.
import { type Cents, type Decibels, type Hertz, toAmplitude } from '../../music/units';
import { Biquad } from '../../processor/dsp/biquad';
import { resample } from '../../processor/dsp/resampler';
import { Random } from '../../util/random';
import { mean } from '../../util/statistics';
import type { Recording } from '../corpus/corpus';

const HOST_RATE: Hertz = 48_000;
const MAINS: Hertz = 60;
const RUMBLE_CUTOFF: Hertz = 150;

export type LabelledAudio = Pick<Recording, 'kind' | 'samples' | 'rate' | 'labels'> & {
  /** Those of a learned bass, to track it with. */
  readonly weights?: Int16Array;
};

export interface Variant {
  /** It is detuned by playing it faster or slower. */
  readonly cents?: Cents;
  /** The RMS levels of a pure mains hum and of low-passed noise that are added. */
  readonly hum?: Decibels;
  readonly rumble?: Decibels;
}

function mixIn(samples: Float32Array, interference: Float32Array, level: Decibels): void {
  const gain = toAmplitude(level) / Math.sqrt(mean(interference.map((sample) => sample * sample)));
  for (let i = 0; i < samples.length; i++) samples[i] += gain * interference[i];
}

function rumbleOf(length: number): Float32Array {
  const random = new Random(1);
  const noise = new Float32Array(length).map(() => random.between(-1, 1));
  Biquad.lowPass(HOST_RATE, RUMBLE_CUTOFF).process(noise);
  return noise;
}

function humOf(length: number): Float32Array {
  return new Float32Array(length).map((_, i) => Math.sin((2 * Math.PI * MAINS * i) / HOST_RATE));
}

/** The result is at a host's sample rate. */
export function variantOf(recording: LabelledAudio, { cents = 0, hum, rumble }: Variant): LabelledAudio {
  const speed = 2 ** (cents / 1200);
  const samples = resample(recording.samples, recording.rate * speed, HOST_RATE);
  if (hum !== undefined) mixIn(samples, humOf(samples.length), hum);
  if (rumble !== undefined) mixIn(samples, rumbleOf(samples.length), rumble);
  const labels = recording.labels.map((label) => ({
    ...label,
    onset: label.onset / speed,
    offset: label.offset / speed,
  }));
  return { kind: recording.kind, rate: HOST_RATE, samples, labels };
}

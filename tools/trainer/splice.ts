// Plays samples into a scene, transposed, bent and damped.
import type { Pitch, Samples, Seconds, Semitones } from '../../music/units';
import { ANALYSIS_RATE } from '../../processor/dsp/analysis-rate';
import type { Random } from '../../util/random';
import { LEAD_IN, type Sample, SAMPLE_RATE, type SampleSet } from './sample';

export interface Splice {
  readonly sample: Sample;
  readonly onset: Seconds;
  /** When the string is damped, and the time constant with which it then dies. */
  readonly offset: Seconds;
  readonly damping: Seconds;
  readonly gain: number;
  /** The sounding pitch at a time since the attack. */
  pitchAt(age: Seconds): Pitch;
  /** A further gain at a time since the attack. */
  swellAt?(age: Seconds): number;
}

/** The pitch and the gain are brought up to date this often. */
const CONTROL_STEP: Samples = 12;
/** A damped note is followed for this many time constants: to 60 dB down. */
const TAIL = 7;

export function samplesNear(set: SampleSet, pitch: Pitch): SampleSet {
  const distance = set.reduce((least, sample) => Math.min(least, Math.abs(sample.pitch - pitch)), Infinity);
  return set.filter((sample) => Math.abs(sample.pitch - pitch) <= distance + 0.01);
}

export function sampleNear(set: SampleSet, pitch: Pitch, random: Random): Sample {
  return random.pick(samplesNear(set, pitch));
}

/** How long a sample lasts when it is played at a pitch. */
export function lengthAt(sample: Sample, pitch: Pitch): Seconds {
  return sample.length / speedOf(pitch - sample.pitch);
}

function speedOf(interval: Semitones): number {
  return 2 ** (interval / 12);
}

export function splice(scene: Float32Array, stroke: Splice): void {
  const { sample, onset, offset, damping } = stroke;
  const { sound } = sample;
  const stepAt = (age: Seconds): number => {
    return (SAMPLE_RATE / ANALYSIS_RATE) * speedOf(stroke.pitchAt(Math.max(0, age)) - sample.pitch - sample.tuning);
  };
  const first = Math.max(0, Math.ceil(onset * ANALYSIS_RATE - (LEAD_IN * SAMPLE_RATE - 2) / stepAt(0)));
  const last = Math.min(scene.length, Math.round((offset + TAIL * damping) * ANALYSIS_RATE));
  const fall = Math.exp(-1 / (damping * ANALYSIS_RATE));
  let position = LEAD_IN * SAMPLE_RATE + (first - onset * ANALYSIS_RATE) * stepAt(0);
  let envelope = 1;
  for (let block = first; block < last; block += CONTROL_STEP) {
    const age = block / ANALYSIS_RATE - onset;
    const step = stepAt(age);
    // The last of a sample fades, so that running out of it makes no click.
    const gain = stroke.gain * (stroke.swellAt?.(age) ?? 1) * Math.min(1, (sound.length - position) / 300);
    for (let n = block; n < Math.min(last, block + CONTROL_STEP); n++, position += step) {
      const at = Math.floor(position);
      if (at + 2 >= sound.length) return;
      if (n > offset * ANALYSIS_RATE) envelope *= fall;
      const t = position - at;
      const slope = sound[at + 1] - sound[at];
      const bow = (sound[at - 1] - sound[at] + slope) * (2 - t) + (sound[at + 2] - sound[at + 1] - slope) * (1 + t);
      scene[n] += gain * envelope * (sound[at] + t * slope - (t * (1 - t) * bow) / 6);
    }
  }
}

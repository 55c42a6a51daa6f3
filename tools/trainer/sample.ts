// Single notes from which training scenes are spliced.
import { frequencyOf, pitchOf } from '../../music/pitch';
import type { Hertz, Pitch, Seconds, Semitones } from '../../music/units';
import { Biquad } from '../../processor/dsp/biquad';
import { CombinedDifference } from '../../processor/dsp/period/combined-difference';
import { DifferenceCurve } from '../../processor/dsp/period/difference-curve';
import { median } from '../../util/statistics';

/** Twice the analysis rate, so that samples can be transposed by plain interpolation. */
export const SAMPLE_RATE: Hertz = 24_000;
/** How much of a sample lies before its attack. */
export const LEAD_IN: Seconds = 0.04;

export interface Sample {
  /** Scaled to a peak of 1. */
  readonly sound: Float32Array;
  readonly pitch: Pitch;
  /** How far above its pitch the sample is taken to be tuned. */
  readonly tuning: Semitones;
  /** From the attack until the sound has died away or the recording ends. */
  readonly length: Seconds;
}

/** The notes of one instrument, played one way. */
export type SampleSet = readonly Sample[];

const ATTACK_SHARE = 0.1;
const DEAD_SHARE = 0.02;
const BANDWIDTH: Hertz = 4500;

/** Cuts a note from audio at the sample rate. Its attack is the first sample above a tenth of its peak. */
export function cutSample(audio: Float32Array, from: Seconds, until: Seconds, pitch: Pitch): Sample | undefined {
  const note = audio.subarray(Math.max(0, Math.round(from * SAMPLE_RATE)), Math.round(until * SAMPLE_RATE));
  const peak = note.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  if (peak < 1e-4) return undefined;
  const attack = note.findIndex((value) => Math.abs(value) > ATTACK_SHARE * peak);
  const start = attack - LEAD_IN * SAMPLE_RATE;
  const sound = new Float32Array(note.length - start).map((_, i) => (note[start + i] ?? 0) / peak);
  Biquad.lowPass(SAMPLE_RATE, BANDWIDTH).process(sound);
  const end = note.findLastIndex((value) => Math.abs(value) > DEAD_SHARE * peak);
  return { sound, pitch, tuning: 0, length: (end - attack) / SAMPLE_RATE };
}

const difference = new CombinedDifference(2048);
const curve = new DifferenceCurve(2048);

/** How far from its pitch the sample sounds once the attack is over; NaN if it has no clear pitch. */
function measureTuning({ sound, pitch }: Sample): Semitones {
  const period = SAMPLE_RATE / frequencyOf(pitch);
  const half = Math.min(2048, Math.round(period * Math.max(2, Math.round((0.04 * SAMPLE_RATE) / period))));
  const end = Math.round((LEAD_IN + 0.05) * SAMPLE_RATE) + 2 * half;
  if (end > sound.length) return NaN;
  curve.length = Math.min(half, Math.ceil(2.2 * period));
  difference.measure(sound, end, half, 1, curve);
  curve.normalise();
  curve.chooseDip(4, 0.15);
  return curve.depth < 0.5 ? pitchOf(SAMPLE_RATE / curve.period) - pitch : NaN;
}

/**
 * Gives the notes their instrument's tuning, as the tracker would learn it; each keeps its own intonation.
 * An instrument that mostly sounds other notes than it was asked for is dropped.
 */
export function tuneSet(samples: readonly (Sample | undefined)[]): SampleSet {
  const sounding = samples.filter((sample): sample is Sample => sample !== undefined && sample.length > 0.08);
  const plausible = sounding.map(measureTuning).filter((tuning) => Math.abs(tuning) < 0.6);
  if (plausible.length < sounding.length / 2) return [];
  return sounding.map((sample) => ({ ...sample, tuning: median(plausible) }));
}

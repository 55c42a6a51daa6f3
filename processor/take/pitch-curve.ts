// The pitch within a note that is already known, step by step.
import { CURVE_STEP } from '../../music/note';
import { frequencyOf, pitchOf } from '../../music/pitch';
import type { Cents, Hertz, Pitch, Samples, Semitones } from '../../music/units';
import { range } from '../../util/arrays';
import { median } from '../../util/statistics';
import { ANALYSIS_RATE, samplesIn } from '../dsp/analysis-rate';
import type { DetectedNote } from './method';

const SHORTEST_WINDOW = samplesIn(0.012);
/** The period is followed downhill from the last one, but no farther than this from the note. */
const REACH: Semitones = 2.5;
/** A normalised difference above this is no pitch. */
const UNPITCHED = 0.35;

export interface PitchReading {
  readonly pitch: Pitch;
  /** 0 for a signal that repeats exactly, about 1 for noise. */
  readonly depth: number;
}

function difference(samples: Float32Array, centre: number, window: Samples, lag: Samples): number {
  const start = Math.max(0, Math.round(centre - (window + lag) / 2));
  const end = Math.min(start + window, samples.length - lag);
  let product = 0;
  let energy = 1e-12;
  for (let i = start; i < end; i++) {
    product += samples[i] * samples[i + lag];
    energy += samples[i] * samples[i] + samples[i + lag] * samples[i + lag];
  }
  return 1 - (2 * product) / energy;
}

/** One reading every `CURVE_STEP` from the onset, each from a window that lies within the note. */
export function readPitch(
  samples: Float32Array,
  { onset, offset, pitch }: DetectedNote,
  reference: Hertz,
): PitchReading[] {
  const period = ANALYSIS_RATE / frequencyOf(pitch, reference);
  // A high note is compared over several periods, since one is too few samples to measure.
  const periods = Math.ceil(40 / period);
  const nominal = periods * period;
  const window = Math.round(Math.max(SHORTEST_WINDOW, period));
  const margin = Math.min((window + nominal) / 2, samplesIn(offset - onset) / 2);
  let lag = Math.round(nominal);
  return range(0, Math.floor((offset - onset) / CURVE_STEP)).map((step) => {
    const centre = Math.min(
      samplesIn(offset) - margin,
      samplesIn(onset) + Math.max(margin, samplesIn(step * CURVE_STEP)),
    );
    let [before, here, after] = [lag - 1, lag, lag + 1].map((each) => difference(samples, centre, window, each));
    while (Math.min(before, after) < here && Math.abs(12 * Math.log2(lag / nominal)) < REACH) {
      if (before < after) [before, here, after] = [difference(samples, centre, window, --lag - 1), before, here];
      else [before, here, after] = [here, after, difference(samples, centre, window, ++lag + 1)];
    }
    const isDip = here <= Math.min(before, after) && here < Math.max(before, after);
    const bottom = lag + (isDip ? (before - after) / (2 * (before + after - 2 * here)) : 0);
    if (!isDip || here > UNPITCHED) lag = Math.round(nominal);
    return { pitch: pitchOf((periods * ANALYSIS_RATE) / bottom, reference), depth: isDip ? here : 1 };
  });
}

export function clearReadings(readings: readonly PitchReading[]): PitchReading[] {
  return readings.filter(({ depth }) => depth < UNPITCHED);
}

/** Where there is no clear pitch, the last one holds. A median of three removes single outliers. */
export function curveOf(readings: readonly PitchReading[], pitch: Pitch): Cents[] {
  let held = clearReadings(readings).at(0)?.pitch ?? pitch;
  const pitches = readings.map((reading) => (held = reading.depth < UNPITCHED ? reading.pitch : held));
  return pitches.map(
    (each, i) => Math.round(100 * (median([pitches[i - 1] ?? each, each, pitches[i + 1] ?? each]) - pitch)) + 0,
  );
}

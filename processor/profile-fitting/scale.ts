// Cuts a recorded chromatic scale into its notes, and says so if it is not the scale that was expected.
import type { Instrument } from '../../music/instrument';
import { frequencyOf, pitchName } from '../../music/pitch';
import type { Hertz, Pitch, Seconds } from '../../music/units';
import { indexOfLargest, minBy, range } from '../../util/arrays';
import { mean, median, sum } from '../../util/statistics';
import { plural } from '../../util/text';
import type { Work } from '../../util/work';
import { ANALYSIS_RATE, samplesIn } from '../dsp/analysis-rate';
import { peakOf } from '../dsp/peaks';
import { Spectrum } from '../dsp/spectrum';
import { findAttack } from '../take/attack';

export interface ScaleNote {
  readonly pitch: Pitch;
  readonly sound: Float32Array;
  /** The amplitudes of its first partials. */
  readonly partials: readonly number[];
}

const STEP: Seconds = 0.02;
const FRAME = 2048;
const PARTIALS = 6;
const FEWEST_NOTES = 6;
const LONGEST_SCALE: Seconds = 600;
/** In frames: a pitch must lead for this long to be a note of the scale. */
const STEADY = 5;
/** A frame this far under the loudest is a pause. */
const PAUSE = 0.01;
/** The scale is followed while its next note is at least this salient beside the most salient pitch. */
const PLAUSIBLE = 0.8;
const LONGEST_SOUND: Seconds = 2;

type Range = Pick<Instrument, 'lowest' | 'highest'>;

function partialsAt(power: Float32Array, fundamental: Hertz, count: number, offset: number = 0): number[] {
  return range(1, count).map((n) => {
    const bin = Math.round(((n - offset) * fundamental * 2 * power.length) / ANALYSIS_RATE);
    return Math.sqrt(Math.max(power[bin] ?? 0, n > 2 ? Math.max(power[bin + 1] ?? 0, power[bin - 1] ?? 0) : 0));
  });
}

/** For each frame, how salient each pitch is beside the best: its partials, less what lies halfway between them. */
function* salienceOf(samples: Float32Array, { lowest, highest }: Range, reference: Hertz): Work<number[][]> {
  const spectrum = new Spectrum(FRAME, 2 * FRAME);
  const frameCount = Math.ceil(samples.length / samplesIn(STEP));
  const loudest = peakOf(samples, 0, samples.length);
  const frames: number[][] = [];
  for (let frame = 0; frame < frameCount; frame++) {
    const centre = frame * samplesIn(STEP);
    const power = spectrum.measure(samples, centre);
    const saliences = range(lowest, highest).map((pitch) => {
      const [on, between] = [0, 0.5].map((offset) =>
        partialsAt(power, frequencyOf(pitch, reference), PARTIALS, offset),
      );
      return sum(on.map((amplitude, i) => (amplitude ** 0.7 - between[i] ** 0.7) / Math.sqrt(i + 1)));
    });
    const best =
      peakOf(samples, centre - 200, centre + 200) > PAUSE * loudest ? Math.max(1e-6, ...saliences) : Infinity;
    frames.push(saliences.map((salience) => salience / best));
    yield frame / frameCount;
  }
  return frames;
}

/** The frame at which each note from `from` upward takes over, or an error if another note comes first. */
function followScale(frames: readonly number[][], from: Pitch, { lowest }: Range): number[] {
  const starts: number[] = [];
  const lead = (frame: number, pitch: Pitch): number =>
    Math.min(...frames.slice(frame, frame + STEADY).map((saliences) => saliences[pitch - lowest] ?? 0));
  let stray: { frame: number; pitch: Pitch; count: number } | undefined;
  for (let frame = 0; frame + STEADY <= frames.length; frame++) {
    const due = from + starts.length;
    const leader = lowest + indexOfLargest(frames[frame]);
    if (lead(frame, due) > PLAUSIBLE && frames[frame][due - lowest] > (frames[frame][due - 1 - lowest] ?? 0)) {
      starts.push(frame);
      stray = undefined;
      frame += STEADY;
    } else if (
      lead(frame, leader) > 0.95 &&
      (starts.length === 0 || (leader - due + 1) % 12 !== 0) &&
      leader !== stray?.pitch &&
      lead(frame, due - 1) < 0.5
    ) {
      stray = { frame: stray?.frame ?? frame, pitch: stray?.pitch ?? leader, count: (stray?.count ?? 0) + 1 };
    }
    // A few stray frames are noise. More of them before the expected note mean that another note was played.
    if (stray && stray.count > 2 * STEADY) {
      const place = `note ${starts.length + 1}, at ${(stray.frame * STEP).toFixed(1)} s`;
      throw new Error(
        `it is not a chromatic scale up from ${pitchName(from)}: ${place}, should be ${pitchName(due)} and sounds like ${pitchName(stray.pitch)}`,
      );
    }
  }
  return starts;
}

/** The moment near a change of pitch at which the new note's partials have half their strength. */
function onsetOf(samples: Float32Array, near: Seconds, fundamental: Hertz, spectrum: Spectrum): Seconds {
  const times = range(-20, 12).map((i) => near + i * 0.005);
  const strengths = times.map((time) => sum(partialsAt(spectrum.measure(samples, samplesIn(time)), fundamental, 4)));
  const weakest = indexOfLargest(strengths.slice(0, 24).map((strength) => -strength));
  const level = strengths[weakest] + 0.3 * (Math.max(...strengths.slice(weakest)) - strengths[weakest]);
  return findAttack(samples, times[strengths.findIndex((strength, i) => i >= weakest && strength >= level)], 0.025);
}

export function* cutScale(samples: Float32Array, from: Pitch, playable: Range, reference: Hertz): Work<ScaleNote[]> {
  if (samples.length > samplesIn(LONGEST_SCALE))
    throw new Error('it is longer than the limit of ten minutes for a scale');
  const starts = followScale(yield* salienceOf(samples, playable, reference), from, playable);
  if (starts.length < FEWEST_NOTES) {
    throw new Error(
      `it is not a chromatic scale up from ${pitchName(from)}: it has ${plural(starts.length, 'note')} of one, and at least ${FEWEST_NOTES} are needed`,
    );
  }
  const [short, fine] = [new Spectrum(512, 2 * FRAME), new Spectrum(FRAME, 2 * FRAME)];
  const onsets = starts.map((frame, i) => onsetOf(samples, frame * STEP, frequencyOf(from + i, reference), short));
  const usual = median(onsets.slice(1).map((onset, i) => onset - onsets[i]));
  return onsets.map((onset, i) => {
    const whole = samples.subarray(
      samplesIn(onset),
      samplesIn(Math.min((onsets[i + 1] ?? onset + usual) - 0.02, onset + LONGEST_SOUND)),
    );
    const peak = peakOf(whole, 0, whole.length) || 1;
    const end = minBy(range(1, Math.ceil(whole.length / 120)), (k) =>
      peakOf(whole, 120 * k, whole.length) < 4 * PAUSE * peak ? k : Infinity,
    );
    const sound = whole.slice(0, 120 * end).map((sample) => sample / peak);
    const partials = partialsAt(
      fine.measure(sound, Math.min(FRAME, sound.length) / 2),
      frequencyOf(from + i, reference),
      4,
    );
    return { pitch: from + i, sound, partials: partials.map((amplitude) => amplitude / (mean(partials) || 1)) };
  });
}

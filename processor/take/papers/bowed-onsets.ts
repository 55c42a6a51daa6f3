// A bow can begin a note with no rise in level, so for a bowed instrument a change of pitch is an onset too.
import type { Pitch, Seconds } from '../../../music/units';
import { hasNear, minBy, range } from '../../../util/arrays';
import { largest, mean, smallest } from '../../../util/statistics';
import { mapWork, type Work } from '../../../util/work';
import { ANALYSIS_RATE } from '../../dsp/analysis-rate';
import type { MethodOptions } from '../method';
import { salienceIn } from './salience';

const STEP: Seconds = 0.02;
const STEPS_PER_CHUNK = 50;
/** A pitch must be the most salient for so many steps, and reach this share of the take's greatest salience. */
const HELD_STEPS = 4;
const FAINTEST = 0.1;
/** Its onset is where its salience rose through this share of the way to its full value, at most so many steps earlier. */
const RISEN = 0.3;
const LONGEST_RISE = 8;
/** A rise in level repeats a note only if the salience had fallen to this share of what it is on both sides. */
const DIP = 0.6;
const SAME_ONSET: Seconds = 0.12;

/** The most salient pitch of a step, and its salience in that step and in those before. */
interface Reading {
  readonly pitch: Pitch;
  readonly saliences: readonly number[];
}

function readChunk(samples: Float32Array, first: number, count: number, options: MethodOptions): Reading[] {
  const start = Math.max(0, first - LONGEST_RISE - HELD_STEPS);
  const saliencesOf = salienceIn(samples, start * STEP, (first + count) * STEP, options, first + count - start);
  const pitches = range(options.instrument.lowest, options.instrument.highest);
  const tracks = new Map(pitches.map((pitch) => [pitch, saliencesOf(pitch)]));
  return range(first - start, first - start + count - 1).map((step) => {
    const [pitch, track] = minBy([...tracks], ([, each]) => -each[step]);
    return { pitch, saliences: track.slice(Math.max(0, step - LONGEST_RISE - HELD_STEPS), step + 1) };
  });
}

/** `rises` are the onsets that the envelope shows. A bow's own swells are among them, and are left out. */
export function* bowedOnsets(
  samples: Float32Array,
  rises: readonly Seconds[],
  options: MethodOptions,
): Work<Seconds[]> {
  const stepCount = Math.floor(samples.length / ANALYSIS_RATE / STEP);
  const chunks = range(0, Math.ceil(stepCount / STEPS_PER_CHUNK) - 1).map((i) => i * STEPS_PER_CHUNK);
  const read = (first: number): Reading[] =>
    readChunk(samples, first, Math.min(STEPS_PER_CHUNK, stepCount - first), options);
  const readings = (yield* mapWork(chunks, read)).flat();
  const levels = readings.map(({ saliences }) => saliences[saliences.length - 1]);
  const faintest = FAINTEST * largest(levels);

  const changes: Seconds[] = [];
  let [sounding, candidate, held] = [NaN, NaN, 0];
  readings.forEach(({ pitch: loudest, saliences }, step) => {
    const pitch = levels[step] > faintest ? loudest : -1;
    [candidate, held] = [pitch, pitch === candidate ? held + 1 : 1];
    if (held !== HELD_STEPS || pitch === sounding) return;
    // The partials of a bowed note take turns at being the strongest.
    const isPartial =
      [12, 19].includes(Math.abs(pitch - sounding)) && sounding > 0 && smallest(saliences) > DIP * levels[step];
    sounding = pitch;
    if (pitch < 0 || isPartial) return;
    const threshold = smallest(saliences) + RISEN * (levels[step] - smallest(saliences));
    const age = saliences.length - 1 - saliences.findLastIndex((salience) => salience < threshold);
    changes.push(Math.max(0, step - age + 0.5) * STEP);
  });

  const isRepeat = (rise: Seconds): boolean => {
    const step = Math.round(rise / STEP);
    const around = (from: number, until: number): number[] =>
      levels.slice(Math.max(0, step + from), Math.max(0, step + until));
    const sides = Math.min(largest(around(-12, -2)), mean(around(3, 8)));
    return !hasNear(changes, rise, SAME_ONSET) && sides > faintest && smallest(around(-4, 2)) < DIP * sides;
  };
  const repeats = rises.filter(isRepeat).filter((rise, i, all) => !(rise - all[i - 1] < SAME_ONSET));
  return [...changes, ...repeats].sort((a, b) => a - b);
}

// Tells a song from a lone bass. One string repeats itself closely, however it is distorted, and a band does not.
import type { Note } from '../../music/note';
import { range } from '../../util/arrays';
import { largest, mean, median, quantile } from '../../util/statistics';
import { samplesIn } from '../dsp/analysis-rate';
import { ANY_PERIOD, bestCorrelation } from './repetition';
import { peaksOf } from './take';

const WINDOW = samplesIn(0.04);
const MOST_WINDOWS = 120;
/** Only a recording that has this many loud windows in a row, and so is no series of noises, can be a song. */
const UNBROKEN_WINDOWS = 50;
/** A window is loud if it reaches this share of the peak of the loudest tenth. */
const LOUD = 0.15;
/** The usual window of a lone bass correlates better than this. More is asked where this share of the notes is doubtful. */
const LONE_STRING = { clear: 0.71, doubtful: 0.9 };
const DOUBTFUL_SHARE = 0.12;
/** A chorus or a tremolo breaks a bass's period too, but leaves it duller than guitars and cymbals are. */
const BRIGHT = 0.028;

/** The share of a window's energy that is left when each sample is taken from the next. */
function brightnessAt(samples: Float32Array, start: number): number {
  let [changes, energy] = [0, 0];
  for (let i = start; i < start + WINDOW; i++) {
    changes += (samples[i + 1] - samples[i]) ** 2;
    energy += samples[i] ** 2;
  }
  return changes / energy;
}

/** `notes` are those that were found in it, as in a lone bass. */
export function soundsLikeMix(samples: Float32Array, notes: readonly Note[]): boolean {
  const peaks = peaksOf(samples.subarray(0, Math.max(0, samples.length - largest(ANY_PERIOD) - WINDOW)), WINDOW);
  const least = LOUD * quantile(peaks, 0.9);
  const loud = range(0, peaks.length - 1).filter((i) => peaks[i] > least);
  if (!loud.some((window, i) => loud[i + UNBROKEN_WINDOWS] < window + 1.2 * UNBROKEN_WINDOWS)) return false;
  const starts = loud.filter((_, i) => i % Math.ceil(loud.length / MOST_WINDOWS) === 0).map((i) => i * WINDOW);
  const isClear = mean(notes.map(({ doubtful }) => Number(doubtful ?? false))) < DOUBTFUL_SHARE;
  return (
    median(starts.map((start) => brightnessAt(samples, start))) > BRIGHT &&
    median(starts.map((start) => bestCorrelation(samples, start, WINDOW, ANY_PERIOD))) <
      (isClear ? LONE_STRING.clear : LONE_STRING.doubtful)
  );
}

// Tells a song from a lone bass. One string repeats itself closely, however it is distorted, and a band does not.
import type { Note } from '../../music/note';
import type { Seconds } from '../../music/units';
import { firstIndexWhere, range } from '../../util/arrays';
import { largest, mean, median, quantile } from '../../util/statistics';
import { ANALYSIS_RATE, samplesIn } from '../dsp/analysis-rate';
import { peaksOf } from '../dsp/peaks';
import { ANY_PERIOD, bestCorrelation } from '../dsp/repetition';

const WINDOW = samplesIn(0.04);
const MOST_WINDOWS = 120;
/** Only a recording that has this many loud windows in a row, and so is no series of noises, can be a song. */
const UNBROKEN_WINDOWS = 50;
/** A window is loud if it reaches this share of the peak of the loudest tenth. */
const LOUD = 0.15;
/** The median window of a lone bass correlates at least this well. Up to the usual figure, its notes decide. */
const LONE_STRING = { least: 0.71, usual: 0.9 };
/** Sure notes fill this share of a lone bass's loud windows, give or take the margin. */
const FILLED_SHARE = 0.85;
const MARGIN: Seconds = 0.06;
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

function areFilled(starts: readonly number[], notes: readonly Note[]): boolean {
  const sure = notes.filter(({ doubtful }) => !doubtful);
  const isFilled = (time: Seconds): boolean =>
    sure[firstIndexWhere(sure, ({ offset }) => offset + MARGIN > time)]?.onset < time + MARGIN;
  return mean(starts.map((start) => Number(isFilled(start / ANALYSIS_RATE)))) > FILLED_SHARE;
}

/** `notes` are those that were found in it, as in a lone bass. */
export function soundsLikeMix(samples: Float32Array, notes: readonly Note[]): boolean {
  const peaks = peaksOf(samples.subarray(0, Math.max(0, samples.length - largest(ANY_PERIOD) - WINDOW)), WINDOW);
  const least = LOUD * quantile(peaks, 0.9);
  const loud = range(0, peaks.length - 1).filter((i) => peaks[i] > least);
  if (!loud.some((window, i) => loud[i + UNBROKEN_WINDOWS] < window + 1.2 * UNBROKEN_WINDOWS)) return false;
  const starts = loud.filter((_, i) => i % Math.ceil(loud.length / MOST_WINDOWS) === 0).map((i) => i * WINDOW);
  if (median(starts.map((start) => brightnessAt(samples, start))) < BRIGHT) return false;
  const correlation = median(starts.map((start) => bestCorrelation(samples, start, WINDOW, ANY_PERIOD)));
  if (correlation < LONE_STRING.least) return true;
  return correlation < LONE_STRING.usual && !areFilled(starts, notes);
}

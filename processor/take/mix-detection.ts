// Tells a song from a lone bass. The waveform of one string repeats closely, however it is distorted, and a band's does not.
import { type Note, pitchedNotes } from '../../music/note';
import type { Samples, Seconds } from '../../music/units';
import { firstIndexWhere, range } from '../../util/arrays';
import { largest, mean, median, quantile } from '../../util/statistics';
import { ANALYSIS_RATE, samplesIn } from '../dsp/analysis-rate';
import { peaksOf } from '../dsp/peaks';
import { ANY_PERIOD, bestCorrelation } from '../dsp/repetition';

/** The recording is judged by at most this many loud windows, evenly spread. */
const WINDOW = samplesIn(0.04);
const MOST_WINDOWS = 120;
/** A window is loud if its peak reaches this share of the 90th percentile of all peaks. */
const LOUD_RATIO = 0.15;
/** A song is loud for two seconds with hardly a break. A series of separate noises is not. */
const UNBROKEN_WINDOWS = 50;
/** Guitars and cymbals make a song brighter than this. A bass stays duller, even where a chorus blurs its period. */
const SONG_BRIGHTNESS = 0.028;
/** Of the median window with its best period: under `song` it is a song, and over `bass` a lone bass. */
const CORRELATION = { song: 0.71, bass: 0.9 };
/** Between the two, it is a lone bass if notes that are not doubtful cover this share of the loud windows. */
const COVERED_SHARE = 0.85;
/** A note also covers the windows that lie this near it. */
const MARGIN: Seconds = 0.06;

/** The energy of a window's first difference, over its own energy. It grows with the square of the frequency. */
function brightnessAt(samples: Float32Array, start: Samples): number {
  let [changes, energy] = [0, 0];
  for (let i = start; i < start + WINDOW; i++) {
    changes += (samples[i + 1] - samples[i]) ** 2;
    energy += samples[i] ** 2;
  }
  return changes / energy;
}

function areCovered(starts: readonly Samples[], notes: readonly Note[]): boolean {
  const sure = pitchedNotes(notes).filter(({ doubtful }) => !doubtful);
  const isCovered = (time: Seconds): boolean =>
    sure[firstIndexWhere(sure, ({ offset }) => offset + MARGIN > time)]?.onset < time + MARGIN;
  return mean(starts.map((start) => Number(isCovered(start / ANALYSIS_RATE)))) > COVERED_SHARE;
}

/** `notes` are those that were found when the recording was transcribed as a lone bass. */
export function soundsLikeMix(samples: Float32Array, notes: readonly Note[]): boolean {
  const peaks = peaksOf(samples.subarray(0, Math.max(0, samples.length - largest(ANY_PERIOD) - WINDOW)), WINDOW);
  const least = LOUD_RATIO * quantile(peaks, 0.9);
  const loud = range(0, peaks.length - 1).filter((i) => peaks[i] > least);
  if (!loud.some((window, i) => loud[i + UNBROKEN_WINDOWS] < window + 1.2 * UNBROKEN_WINDOWS)) return false;
  const starts = loud.filter((_, i) => i % Math.ceil(loud.length / MOST_WINDOWS) === 0).map((i) => i * WINDOW);
  if (median(starts.map((start) => brightnessAt(samples, start))) < SONG_BRIGHTNESS) return false;
  const correlation = median(starts.map((start) => bestCorrelation(samples, start, WINDOW, ANY_PERIOD)));
  if (correlation < CORRELATION.song) return true;
  return correlation < CORRELATION.bass && !areCovered(starts, notes);
}

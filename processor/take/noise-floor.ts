// Tells a recording's noise from its softest playing by what it is, so that neither its level nor its rests matter.
import { type Decibels, type Hertz, type Samples, toAmplitude } from '../../music/units';
import { range } from '../../util/arrays';
import { mean, quantile } from '../../util/statistics';
import { ANALYSIS_RATE, samplesIn } from '../dsp/analysis-rate';
import { peakOf, peaksOf } from '../dsp/peaks';
import { ANY_PERIOD, bestCorrelation } from '../dsp/repetition';

/** The quietest sound is this quantile of the peaks of short windows. A note must be `MARGIN` times as loud as noise. */
const PEAK_WINDOW = samplesIn(0.05);
const QUIETEST_SHARE = 0.03;
const MARGIN = 2;
/** So far under the usual note, even a tone is noise, such as that of a fan. */
const FAR_BELOW: Decibels = -24;
/** Under any converter's noise, at the take's standard level. The DC filter takes so many windows to ring down to it. */
const SILENCE = toAmplitude(-110);
const RINGING_WINDOWS = 5;

/** Up to so many quiet windows are examined, and this share of them must be hiss or hum. */
const WINDOW = samplesIn(0.1);
const MOST_WINDOWS = 40;
const NOISY_SHARE = 0.7;
/** Hiss and rumble correlate less than this at any period. */
const TONAL = 0.65;
const MAINS: readonly Hertz[] = [50, 60];
/** Hum repeats after one cycle of the mains, and after this whole number of them, nearly as well as at any lag. */
const LONG_LAG = samplesIn(0.1);
const MAINS_DRIFT: Samples = 3;
const HUM_LAGS = [MAINS.map((mains) => ANALYSIS_RATE / mains), range(LONG_LAG - MAINS_DRIFT, LONG_LAG + MAINS_DRIFT)];
const NEARLY = 0.9;

function isHissOrHum(samples: Float32Array, start: Samples): boolean {
  const bestOf = (lags: readonly Samples[]): number => bestCorrelation(samples, start, WINDOW, lags);
  const best = bestOf(ANY_PERIOD);
  return best < TONAL || HUM_LAGS.every((lags) => bestOf(lags) > NEARLY * best);
}

/** Whether the windows at `starts` are hiss or hum where they are under `level`. */
function isNoiseUnder(samples: Float32Array, starts: readonly Samples[], level: number): boolean {
  const span = WINDOW + LONG_LAG + MAINS_DRIFT;
  const quiet = starts.filter(
    (start) => start + span <= samples.length && peakOf(samples, start, start + span) < level,
  );
  const examined = quiet.filter((_, i) => i % Math.ceil(quiet.length / MOST_WINDOWS) === 0);
  return mean(examined.map((start) => Number(isHissOrHum(samples, start)))) >= NOISY_SHARE;
}

/** The starts of the windows that are neither digital silence, nor the DC filter's ringing that leads into it. */
function soundingWindowsOf(shortPeaks: Float32Array): Samples[] {
  const peaks = peaksOf(shortPeaks, WINDOW / PEAK_WINDOW);
  return range(0, peaks.length - 1)
    .filter((i) => peaks.subarray(Math.max(0, i - 1), i + 1 + RINGING_WINDOWS).every((peak) => peak >= SILENCE))
    .map((i) => i * WINDOW);
}

/** The peak under which a note is taken for noise. `usualPeak` is that of the recording's notes. */
export function noiseThresholdOf(samples: Float32Array, usualPeak: number): number {
  const peaks = peaksOf(samples, PEAK_WINDOW);
  // Silence around a clip, or before a video's sound, says nothing of the noise within it.
  const sounding = soundingWindowsOf(peaks);
  const soundingPeaks = sounding.flatMap((start) => [
    ...peaks.subarray(start / PEAK_WINDOW, (start + WINDOW) / PEAK_WINDOW),
  ]);
  const threshold = MARGIN * quantile(soundingPeaks, QUIETEST_SHARE);
  if (isNoiseUnder(samples, sounding, threshold)) return threshold;
  return Math.min(MARGIN * quantile(peaks, QUIETEST_SHARE), usualPeak * toAmplitude(FAR_BELOW));
}

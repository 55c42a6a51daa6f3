// Tells a recording's noise from its softest playing by what it is, so that neither its level nor its rests matter.
import { type Decibels, type Hertz, type Samples, type Seconds, toAmplitude } from '../../music/units';
import { range } from '../../util/arrays';
import { largest, mean, quantile } from '../../util/statistics';
import { ANALYSIS_RATE, samplesIn } from '../dsp/analysis-rate';
import { peakOf, peaksOf } from './take';

/** The quietest sound is this quantile of the peaks of short windows. A note must be `MARGIN` times as loud as noise. */
const PEAK_WINDOW: Seconds = 0.05;
const QUIETEST_SHARE = 0.03;
const MARGIN = 2;
/** So far under the usual note, even a tone is noise, such as that of a fan. */
const FAR_BELOW: Decibels = -24;

/** Up to so many quiet windows are examined, and this share of them must be hiss or hum. */
const WINDOW = samplesIn(0.1);
const MOST_WINDOWS = 40;
const NOISY_SHARE = 0.7;
/** Every note's period has a multiple among these lags. Hiss and rumble correlate less than `TONAL` at all of them. */
const LAGS = range(samplesIn(0.02), samplesIn(0.04));
const TONAL = 0.65;
const MAINS: readonly Hertz[] = [50, 60];
/** Hum repeats after one cycle of the mains, and after this whole number of them, nearly as well as at any lag. */
const LONG_LAG = samplesIn(0.1);
const MAINS_DRIFT: Samples = 3;
const HUM_LAGS = [MAINS.map((mains) => ANALYSIS_RATE / mains), range(LONG_LAG - MAINS_DRIFT, LONG_LAG + MAINS_DRIFT)];
const NEARLY = 0.9;

/** The normalised correlation of a window with the one that lies `lag` later. */
function correlationAt(samples: Float32Array, start: Samples, lag: Samples): number {
  let [product, energy, laterEnergy] = [0, 0, 0];
  for (let i = start; i < start + WINDOW; i++) {
    product += samples[i] * samples[i + lag];
    energy += samples[i] ** 2;
    laterEnergy += samples[i + lag] ** 2;
  }
  return product / Math.sqrt(energy * laterEnergy) || 0;
}

function isHissOrHum(samples: Float32Array, start: Samples): boolean {
  const bestOf = (lags: readonly Samples[]): number => largest(lags.map((lag) => correlationAt(samples, start, lag)));
  const best = bestOf(LAGS);
  return best < TONAL || HUM_LAGS.every((lags) => bestOf(lags) > NEARLY * best);
}

function isNoiseUnder(samples: Float32Array, level: number): boolean {
  const span = WINDOW + LONG_LAG + MAINS_DRIFT;
  const quiet = range(0, Math.floor((samples.length - span) / WINDOW))
    .map((i) => i * WINDOW)
    .filter((start) => peakOf(samples, start, start + span) < level);
  const examined = quiet.filter((_, i) => i % Math.ceil(quiet.length / MOST_WINDOWS) === 0);
  return mean(examined.map((start) => Number(isHissOrHum(samples, start)))) >= NOISY_SHARE;
}

/** The peak under which a note is taken for noise. `usualPeak` is that of the recording's notes. */
export function noiseThresholdOf(samples: Float32Array, usualPeak: number): number {
  const threshold = MARGIN * quantile(peaksOf(samples, samplesIn(PEAK_WINDOW)), QUIETEST_SHARE);
  const farBelow = usualPeak * toAmplitude(FAR_BELOW);
  return threshold <= farBelow || isNoiseUnder(samples, threshold) ? threshold : farBelow;
}

// Gao's transcriber for monophonic piano: onsets from the rise of the spectrum, and between them all six steps of YIN.
import { frequencyOf, pitchOf } from '../../../music/pitch';
import type { Samples, Seconds } from '../../../music/units';
import { minBy, range } from '../../../util/arrays';
import { mean, median } from '../../../util/statistics';
import { mapWork, stage, type Work } from '../../../util/work';
import { ANALYSIS_RATE, samplesIn } from '../../dsp/analysis-rate';
import { largestNear, peakOf, pickPeaks } from '../../dsp/peaks';
import { DifferenceCurve } from '../../dsp/period/difference-curve';
import { YinDifference } from '../../dsp/period/yin-difference';
import { resample } from '../../dsp/resampler';
import { Spectrum } from '../../dsp/spectrum';
import type { DetectedNote, MethodOptions } from '../method';

const STEP: Seconds = 0.01;
const FRAME: Samples = 512;
/** Magnitudes are compressed above this, 54 dB under full scale, so that a soft note counts beside a loud one. */
const KNEE = 0.002;
const PICK_REACH = 5;
const CONTEXT = 50;
/** YIN runs at twice the analysis rate, since a piano's top notes have periods of only three samples. */
const RATE = 2 * ANALYSIS_RATE;
const WINDOW: Samples = 0.025 * RATE;
/** The hammer's noise is passed over, and the pitch is read at most this long. */
const HAMMER: Seconds = 0.02;
const LONGEST_READING: Seconds = 0.25;
/** Step 6 searches again within this share of the best period nearby. */
const LOCAL_RANGE = 0.1;
const UNPITCHED = 0.5;

function* findOnsets(samples: Float32Array): Work<Seconds[]> {
  const spectrum = new Spectrum(FRAME, FRAME);
  const levels = new Float32Array(FRAME / 2);
  const flux = new Float32Array(Math.ceil(samples.length / samplesIn(STEP)));
  for (let frame = 0; frame < flux.length; frame++) {
    const power = spectrum.measure(samples, (frame - 1) * samplesIn(STEP));
    for (let bin = 0; bin < levels.length; bin++) {
      const level = Math.log(1 + Math.sqrt(power[bin]) / KNEE);
      flux[frame] += Math.max(0, level - levels[bin]);
      levels[bin] = Math.max(level, levels[bin] - 0.1);
    }
    if (frame % 100 === 0) yield frame / flux.length;
  }
  const thresholdAt = (frame: number): number =>
    1 + mean(flux.subarray(Math.max(0, frame - CONTEXT), frame + CONTEXT)) + 0.1 * largestNear(flux, frame, CONTEXT);
  return pickPeaks(flux, PICK_REACH, thresholdAt).map((frame) => Math.max(0, frame - 1) * STEP);
}

export function* transcribeAfterGao(
  samples: Float32Array,
  { instrument, settings }: MethodOptions,
): Work<DetectedNote[]> {
  const [longestLag, shortestLag] = [instrument.lowest - 0.5, instrument.highest + 0.5].map((pitch) =>
    Math.round(RATE / frequencyOf(pitch, settings.referencePitch)),
  );
  const yin = new YinDifference(WINDOW + longestLag + 2);
  const onsets = yield* stage(findOnsets(samples), 0, 0.4);

  const readNote = (onset: Seconds, index: number): DetectedNote[] => {
    const next = onsets[index + 1] ?? samples.length / ANALYSIS_RATE;
    const body = resample(
      samples.subarray(samplesIn(onset + HAMMER), samplesIn(Math.min(next, onset + LONGEST_READING))),
      ANALYSIS_RATE,
      RATE,
    );
    const length = Math.min(longestLag + 2, body.length - WINDOW);
    if (length < shortestLag + 2) return [];
    const curves = range(0, Math.floor((body.length - WINDOW - length) / (STEP * RATE))).map((frame) => {
      const curve = new DifferenceCurve(longestLag);
      curve.length = length;
      yin.measure(body, length + WINDOW + frame * STEP * RATE, WINDOW, curve);
      curve.normalise();
      curve.chooseDip(shortestLag, settings.threshold / 2);
      return curve;
    });
    const periods = curves.map(
      (_, frame) => minBy(curves.slice(Math.max(0, frame - 2), frame + 3), ({ depth }) => depth).period,
    );
    const pitches = curves.flatMap((curve, frame) => {
      curve.length = Math.min(length, Math.ceil((1 + LOCAL_RANGE) * periods[frame]) + 2);
      curve.chooseDip(Math.floor((1 - LOCAL_RANGE) * periods[frame]), 0);
      return curve.depth < UNPITCHED ? [pitchOf(RATE / curve.period, settings.referencePitch)] : [];
    });
    if (pitches.length === 0) return [];
    const levelAt = (time: Seconds): number => peakOf(samples, samplesIn(time), samplesIn(time + 4 * STEP));
    let offset = onset + STEP;
    while (offset < next && levelAt(offset) > instrument.offsetThreshold * levelAt(onset)) offset += STEP;
    return [{ onset, offset: Math.min(offset, next), pitch: Math.round(median(pitches)) }];
  };
  return (yield* stage(mapWork(onsets, readNote), 0.4, 1)).flat();
}

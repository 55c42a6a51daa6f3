// The monophonic mode of Bruno and Nesi (2005).
import { frequencyOf } from '../../../music/pitch';
import type { Pitch, Seconds } from '../../../music/units';
import { minBy, range } from '../../../util/arrays';
import { clamp } from '../../../util/math';
import { largest, mean, smallest, sum } from '../../../util/statistics';
import { ANALYSIS_RATE, samplesIn } from '../../dsp/analysis-rate';
import type { DetectedNote, MethodOptions } from '../method';
import { pickPeaks } from '../peaks';
import { mapWork, type Work } from '../work';
import { gammatone, hairCell } from './cochlea';

const ENVELOPE_STEP: Seconds = 0.01;
const PICK_WIDTH: Seconds = 0.05;
/** The paper's BUFFERSIZE: 4000 samples at 44.1 kHz. */
const BUFFER: Seconds = 4000 / 44_100;
/** The filters run this long before a buffer, to settle. */
const RUN_IN: Seconds = 0.05;

/** Where the envelope of the differenced signal rises most steeply, by a line through four of its points. */
function findOnsets(samples: Float32Array, threshold: number): Seconds[] {
  const step = samplesIn(ENVELOPE_STEP);
  const sums = new Float32Array(Math.ceil(samples.length / step));
  for (let i = 1; i < samples.length; i++) sums[Math.floor(i / step)] += Math.abs(samples[i] - samples[i - 1]);
  const envelope = sums.map((total, i) => total + (sums[i - 1] ?? 0));
  const slopes = envelope.map(
    (_, i) => sum([-1.5, -0.5, 0.5, 1.5].map((weight, k) => weight * (envelope[i + k - 1] ?? 0))) / 5,
  );
  // The paper sets the slope against the mean envelope. A loud note's own ripple must not pass either.
  const usual = mean(envelope);
  return pickPeaks(slopes, PICK_WIDTH / ENVELOPE_STEP, (i) => threshold * Math.max(usual, envelope[i])).map(
    (i) => i * ENVELOPE_STEP,
  );
}

/** The salience of any pitch in a time range: the weighted sum of the peak-to-peak outputs of its partials' channels. */
function salienceIn(
  samples: Float32Array,
  from: Seconds,
  until: Seconds,
  { instrument, settings }: MethodOptions,
): (pitch: Pitch) => number {
  const start = Math.max(0, samplesIn(from - RUN_IN));
  const segment = samples.subarray(start, samplesIn(until));
  const swings = new Map<Pitch, number>();
  const swingOf = (channel: Pitch): number => {
    const centre = frequencyOf(channel, settings.referencePitch);
    if (!swings.has(channel) && centre < 0.45 * ANALYSIS_RATE) {
      const firing = hairCell(gammatone(segment, centre)).subarray(samplesIn(from) - start);
      swings.set(channel, Math.max(0, largest(firing, 0) - smallest(firing, 1)));
    }
    return swings.get(channel) ?? 0;
  };
  return (pitch) =>
    sum(instrument.harmonicWeights.map((weight, i) => weight * swingOf(pitch + Math.round(12 * Math.log2(i + 1)))));
}

export function* transcribeWithAuditoryModel(samples: Float32Array, options: MethodOptions): Work<DetectedNote[]> {
  const { lowest, highest, onsetThreshold, onsetDelay, offsetThreshold } = options.instrument;
  const onsets = findOnsets(samples, onsetThreshold);
  const detected = yield* mapWork(onsets, (onset, i) => {
    const next = onsets[i + 1] ?? samples.length / ANALYSIS_RATE;
    const sustain = onset + Math.min(onsetDelay, (next - onset) / 2);
    const strengthOf = salienceIn(samples, sustain, Math.min(next, sustain + BUFFER), options);
    const pitch = minBy(range(lowest, highest), (each) => -strengthOf(each));
    const strength = strengthOf(pitch);
    let offset = sustain + BUFFER;
    while (offset < next && salienceIn(samples, offset, offset + BUFFER, options)(pitch) > offsetThreshold * strength)
      offset += BUFFER;
    return { onset, offset: Math.min(offset, next), pitch, strength };
  });
  const strongest = detected.reduce((most, { strength }) => Math.max(most, strength), 1e-12);
  return detected.map(({ strength, ...note }) => ({
    ...note,
    velocity: clamp(Math.round(127 * Math.sqrt(strength / strongest)), 1, 127),
  }));
}

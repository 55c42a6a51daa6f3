// The monophonic mode of Bruno and Nesi (2005).
import type { Seconds } from '../../../music/units';
import { minBy, range } from '../../../util/arrays';
import { clamp } from '../../../util/math';
import { mean, sum } from '../../../util/statistics';
import { mapWork, stage, type Work } from '../../../util/work';
import { ANALYSIS_RATE, samplesIn } from '../../dsp/analysis-rate';
import { pickPeaks } from '../../dsp/peaks';
import type { DetectedNote, MethodOptions } from '../method';
import { bowedOnsets } from './bowed-onsets';
import { salienceIn } from './salience';

const ENVELOPE_STEP: Seconds = 0.01;
const PICK_WIDTH: Seconds = 0.05;
/** The paper's BUFFERSIZE: 4000 samples at 44.1 kHz. */
const BUFFER: Seconds = 4000 / 44_100;
/** Of a bowed instrument's work, the share that goes on its onsets. */
const BOWED_SHARE = 0.6;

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

export function* transcribeWithAuditoryModel(samples: Float32Array, options: MethodOptions): Work<DetectedNote[]> {
  const { family, lowest, highest, onsetThreshold, onsetDelay, offsetThreshold } = options.instrument;
  const rises = findOnsets(samples, onsetThreshold);
  const share = family === 'bowed' ? BOWED_SHARE : 0;
  const onsets = share > 0 ? yield* stage(bowedOnsets(samples, rises, options), 0, share) : rises;
  const measuring = mapWork(onsets, (onset, i) => {
    const next = onsets[i + 1] ?? samples.length / ANALYSIS_RATE;
    const sustain = onset + Math.min(onsetDelay, (next - onset) / 2);
    const strengthOf = salienceIn(samples, sustain, Math.min(next, sustain + BUFFER), options);
    const pitch = minBy(range(lowest, highest), (each) => -strengthOf(each)[0]);
    const [strength] = strengthOf(pitch);
    let offset = sustain + BUFFER;
    while (
      offset < next &&
      salienceIn(samples, offset, offset + BUFFER, options)(pitch)[0] > offsetThreshold * strength
    )
      offset += BUFFER;
    return { onset, offset: Math.min(offset, next), pitch, strength };
  });
  const detected = yield* stage(measuring, share, 1);
  const strongest = detected.reduce((most, { strength }) => Math.max(most, strength), 1e-12);
  return detected.map(({ strength, ...note }) => ({
    ...note,
    velocity: clamp(Math.round(127 * Math.sqrt(strength / strongest)), 1, 127),
  }));
}

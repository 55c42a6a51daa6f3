// Bass parts as people played them, of which only the sure notes are labelled.
import type { Seconds } from '../../../music/units';
import { ANALYSIS_RATE } from '../../../processor/dsp/analysis-rate';
import { resample } from '../../../processor/dsp/resampler';
import type { Scene } from '../../../processor/loss-and-targets/scene';
import { labelSureNotes } from '../../../processor/loss-and-targets/sure-notes';
import { type Entry, readRecording } from '../../corpus/corpus';

const ONSET_TOLERANCE: Seconds = 0.008;

export async function readPart(corpus: string, entry: Entry): Promise<Scene> {
  const { samples, rate, labels } = await readRecording(corpus, entry);
  const duration: Seconds = samples.length / rate;
  return {
    sound: resample(samples, rate, ANALYSIS_RATE),
    labels: labelSureNotes(labels, duration, ONSET_TOLERANCE),
    earlier: [],
  };
}

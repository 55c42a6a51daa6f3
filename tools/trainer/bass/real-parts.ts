// Bass parts as people played them, of which only the sure notes are labelled.
import { CONCERT_PITCH } from '../../../music/pitch';
import type { Seconds, Semitones } from '../../../music/units';
import { ANALYSIS_RATE } from '../../../processor/dsp/analysis-rate';
import { resample } from '../../../processor/dsp/resampler';
import type { Scene } from '../../../processor/loss-and-targets/scene';
import { labelSureNotes } from '../../../processor/loss-and-targets/sure-notes';
import { clearReadings, readPitch } from '../../../processor/take/pitch-curve';
import { median } from '../../../util/statistics';
import type { Recording } from '../../corpus/corpus';

export interface RealPart extends Scene {
  readonly tuning: Semitones;
}

const ONSET_TOLERANCE: Seconds = 0.008;

export function realPartOf({ samples, rate, labels }: Recording): RealPart {
  const sound = resample(samples, rate, ANALYSIS_RATE);
  const deviations = labels.flatMap((label) =>
    clearReadings(readPitch(sound, label, CONCERT_PITCH)).map(({ pitch }) => pitch - label.pitch),
  );
  return {
    sound,
    labels: labelSureNotes(labels, samples.length / rate, ONSET_TOLERANCE),
    earlier: [],
    tuning: median(deviations),
  };
}

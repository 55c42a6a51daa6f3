// Measures a network on notes that it was not taught.
import type { TrackingFigures } from '../../music/learned-bass';
import type { Settings } from '../../music/parameters';
import type { Milliseconds, Seconds, Semitones } from '../../music/units';
import { rounded } from '../../util/math';
import { mean, median, sum } from '../../util/statistics';
import { stage, type Work } from '../../util/work';
import { ANALYSIS_RATE } from '../dsp/analysis-rate';
import { resample } from '../dsp/resampler';
import { HybridEstimator } from '../live/hybrid/hybrid';
import type { SureNote } from '../loss-and-targets/sure-notes';
import { isTrackable } from '../networks/live/shape';
import { type LiveNote, runLive } from '../take/live-methods';
import type { LabelledSound } from './labelled-sound';

export interface Check extends TrackingFigures {
  /** One figure to choose by: the mean delay, with each fault counted as a long one. */
  readonly cost: Milliseconds;
}

/** The few notes are played in several keys, which steadies the figures. */
const SHIFTS: readonly Semitones[] = [-2, 0, 2];
const EARLIEST: Seconds = 0.005;
const LATEST: Seconds = 0.15;
const COSTS = { wrong: 120 satisfies Milliseconds, extra: 60 satisfies Milliseconds };

interface Outcome {
  /** Missing if the first note-on was wrong, or none came. */
  readonly delay?: Milliseconds;
  readonly extra: number;
}

function outcomeOf({ onset, offset, pitch }: SureNote, sent: readonly LiveNote[]): Outcome {
  const within = sent.filter(({ decided }) => decided >= onset - EARLIEST && decided < offset);
  const first = within.find(({ decided }) => decided < onset + LATEST);
  return {
    delay: first?.pitch === pitch ? 1000 * (first.decided - onset) : undefined,
    extra: within.length - (first ? 1 : 0),
  };
}

/** `weights` are those of a learned bass, or `undefined` for those that ship. */
export function* check(
  { sound, notes }: LabelledSound,
  weights: Int16Array | undefined,
  settings: Settings,
): Work<Check> {
  const outcomes: Outcome[] = [];
  for (const [i, shift] of SHIFTS.entries()) {
    const speed = 2 ** (shift / 12);
    const estimator = new HybridEstimator();
    estimator.network.load(weights);
    const run = runLive(resample(sound, speed * ANALYSIS_RATE, ANALYSIS_RATE), estimator, settings);
    const sent = yield* stage(run, i / SHIFTS.length, (i + 1) / SHIFTS.length);
    const shifted = notes
      .map(({ onset, offset, pitch }) => ({ onset: onset / speed, offset: offset / speed, pitch: pitch + shift }))
      .filter(({ pitch }) => isTrackable(pitch));
    outcomes.push(...shifted.map((note) => outcomeOf(note, sent)));
  }
  const delays = outcomes.flatMap(({ delay }) => delay ?? []);
  return {
    right: rounded((100 * delays.length) / outcomes.length, 1),
    extra: rounded((100 * sum(outcomes.map(({ extra }) => extra))) / outcomes.length, 1),
    delay: rounded(delays.length > 0 ? median(delays) : 1000 * LATEST, 1),
    cost: mean(outcomes.map(({ delay = COSTS.wrong, extra }) => delay + COSTS.extra * extra)),
  };
}

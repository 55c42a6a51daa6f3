// Runs the hybrid tracker with given rules on labelled recordings, in blocks as a host would, and scores it.
import { defaultSettings } from '../../music/parameters';
import type { Seconds } from '../../music/units';
import { HybridEstimator } from '../../processor/live/hybrid/hybrid';
import type { Rules } from '../../processor/live/hybrid/rules';
import { LONGEST_SLICE, Tracker } from '../../processor/live/tracker';
import { PitchNetwork } from '../../processor/networks/live/pitch-network';
import type { Weights } from '../../processor/networks/weights';
import { sum } from '../../util/statistics';
import type { Label } from '../corpus/corpus';
import {
  countStutters,
  coveredTime,
  liveFigures,
  type LiveFigures,
  matchFirstNotes,
  notesOf,
  notesWithin,
  type TimedMessage,
} from '../corpus/live-score';
import type { LabelledAudio } from './variants';

export interface Score extends LiveFigures {
  /** Per cent of note-ons that another follows at once. */
  readonly stutter: number;
  /** Per cent of the labelled time in which the right pitch sounds, and of all the time in which any note does. */
  readonly covered: number;
  readonly sounding: number;
  /** The tracker's two main costs, per second of audio: frames of the network, and measurements of the fine pitch. */
  readonly frames: number;
  readonly measurements: number;
}

interface Run {
  readonly notes: readonly Label[];
  readonly frames: number;
  readonly measurements: number;
}

/** Counts the calls of a method from now on, so that the product needs no counters of its own. */
function countCalls<Name extends string>(owner: Record<Name, () => void>, name: Name): { calls: number } {
  const counter = { calls: 0 };
  const method = owner[name].bind(owner);
  owner[name] = (): void => {
    counter.calls++;
    method();
  };
  return counter;
}

function track({ samples, rate, weights }: LabelledAudio, rules: Rules, network?: Weights): Run {
  const estimator = new HybridEstimator(rules, new PitchNetwork(network));
  estimator.network.load(weights);
  const frames = countCalls(estimator.network, 'infer');
  const measurements = countCalls(estimator.curve, 'normalise');
  const messages: TimedMessage[] = [];
  let end = 0;
  const send = (...bytes: number[]): void => void messages.push({ time: end / rate, bytes });
  const tracker = new Tracker(rate, defaultSettings(), { send }, [estimator]);
  while ((end += LONGEST_SLICE) <= samples.length) tracker.process([samples], end - LONGEST_SLICE, end);
  tracker.release();
  return { notes: notesOf(messages), frames: frames.calls, measurements: measurements.calls };
}

function lengthOf(notes: readonly Label[]): Seconds {
  return sum(notes.map(({ onset, offset }) => offset - onset));
}

/** `network` has other weights than those that ship. */
export function score(recordings: readonly LabelledAudio[], rules: Rules, network?: Weights): Score {
  const runs = recordings.map((recording) => {
    const run = track(recording, rules, network);
    const scored = recording.kind === 'sure' ? notesWithin(recording.labels, run.notes) : run.notes;
    return { ...run, scored, labels: recording.labels, outcomes: matchFirstNotes(recording.labels, scored) };
  });
  const total = (count: (run: (typeof runs)[number]) => number): number => sum(runs.map(count));
  const duration = sum(recordings.map(({ samples, rate }) => samples.length / rate));
  return {
    ...liveFigures(
      runs.flatMap(({ outcomes }) => outcomes),
      total(({ scored }) => scored.length),
    ),
    stutter: (100 * total(({ notes }) => countStutters(notes))) / total(({ notes }) => notes.length),
    covered: (100 * total(({ labels, notes }) => coveredTime(labels, notes))) / total(({ labels }) => lengthOf(labels)),
    sounding: (100 * total(({ notes }) => lengthOf(notes))) / duration,
    frames: total(({ frames }) => frames) / duration,
    measurements: total(({ measurements }) => measurements) / duration,
  };
}

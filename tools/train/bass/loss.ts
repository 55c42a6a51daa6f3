// The bass network's targets and loss. An early answer is rewarded only when it is right.
import { frequencyOf } from '../../../music/pitch';
import type { Seconds } from '../../../music/units';
import { LANES } from '../../../processor/kernel/constants';
import {
  AGE,
  AGE_UNIT,
  BASS_PLAN,
  HELD,
  LOWEST_PITCH,
  ONSET,
  PITCH_COUNT,
  SLURRED,
} from '../../../processor/pitch/hybrid/shape';
import { clamp, sigmoid } from '../../../util/math';
import type { PlayedNote } from './line';

const SILENCE = PITCH_COUNT * LANES;
/** Over this time before a note is due, the credit for silence and for the old note falls to zero. */
const CREDIT_FADE: Seconds = 0.006;
/** From the moment a note is due, the target is its onset alone, then its onset or held, and then held alone. */
const ONSET_REQUIRED: Seconds = 0.04;
const ONSET_ALLOWED: Seconds = 0.06;
/** A damped note may be held this long. */
const RELEASE_GRACE: Seconds = 0.007;
/** The frames just after a note is due decide its latency, and count most. */
const WEIGHTS = { undecided: 1.5, due: 2, onset: 1.3, held: 0.8, released: 0.7, age: 0.3, slur: 0.2 };
/** Logits are floored this far below the largest, which saves their `exp`. */
const LOGIT_FLOOR = -16;
const LEAST_WEIGHT = Math.exp(LOGIT_FLOOR);
/** The age has a Huber loss: quadratic up to this error, in units of `AGE_UNIT`, and linear beyond. */
const HUBER_DELTA = 0.1;

/** The outputs that are right at a moment, those that earn only a share of the credit, and the frame's weight. */
interface Target {
  readonly weight: number;
  readonly right: readonly number[];
  readonly tolerated?: readonly number[];
  readonly credit?: number;
}

/** The time after its onset from which a note can be known: one period and a little. */
function dueAt({ onset, pitch, glide }: PlayedNote): Seconds {
  const period = 1 / frequencyOf(pitch);
  return onset + 0.002 + (glide === undefined ? period : glide + 0.6 * period);
}

function outputOf({ pitch }: PlayedNote, state: number): number {
  return (pitch - LOWEST_PITCH) * LANES + state;
}

/** Until a note is due the one before is tolerated, and so is silence unless it is a slur. */
function earlyTarget(time: Seconds, note: PlayedNote, before: PlayedNote | undefined): Target {
  const tolerated = note.glide === undefined ? [SILENCE] : [];
  if (before && before.offset >= note.onset - 0.03) {
    tolerated.push(outputOf(before, HELD));
    if (time - dueAt(before) < ONSET_ALLOWED && before.pitch !== note.pitch) tolerated.push(outputOf(before, ONSET));
  }
  const credit = Math.min(1, (dueAt(note) - time) / CREDIT_FADE);
  return { weight: WEIGHTS.undecided, right: [outputOf(note, ONSET)], tolerated, credit };
}

function targetAt(time: Seconds, note: PlayedNote | undefined, before: PlayedNote | undefined): Target {
  if (note && time < dueAt(note)) return earlyTarget(time, note, before);
  if (!note || time > note.offset + RELEASE_GRACE) return { weight: WEIGHTS.released, right: [SILENCE] };
  const late = time - dueAt(note);
  const [onset, held] = [outputOf(note, ONSET), outputOf(note, HELD)];
  const sounding = late > ONSET_ALLOWED ? [held] : [onset, held];
  if (time > note.offset) return { weight: WEIGHTS.held, right: [...sounding, SILENCE] };
  if (late > ONSET_REQUIRED) return { weight: WEIGHTS.held, right: sounding };
  return { weight: late < 0.016 ? WEIGHTS.due : WEIGHTS.onset, right: [onset] };
}

/** Returns the loss at a time when `note` is the last to have begun, and writes its gradient by the outputs. */
export function frameLoss(
  activations: Float32Array,
  gradient: Float32Array,
  time: Seconds,
  note: PlayedNote | undefined,
  before: PlayedNote | undefined,
): number {
  const loss = crossEntropy(activations, gradient, targetAt(time, note, before));
  if (!note || time < dueAt(note) - CREDIT_FADE / 2 || time > Math.min(note.offset, dueAt(note) + ONSET_ALLOWED))
    return loss;
  const age = (time - note.onset - (note.glide ?? 0) / 2) / AGE_UNIT;
  const outputs = BASS_PLAN.pitchOutputs + (note.pitch - LOWEST_PITCH) * BASS_PLAN.stride;
  const error = activations[outputs + AGE] - age;
  const clipped = clamp(error / HUBER_DELTA, -1, 1);
  gradient[outputOf(note, AGE)] = WEIGHTS.age * clipped;
  const ageLoss = clipped * (error - (HUBER_DELTA * clipped) / 2);

  const isSlurred = note.glide !== undefined;
  const slurred = sigmoid(activations[outputs + SLURRED]);
  gradient[outputOf(note, SLURRED)] = WEIGHTS.slur * (slurred - Number(isSlurred));
  const slurLoss = -Math.log(isSlurred ? slurred : 1 - slurred);
  return loss + WEIGHTS.age * ageLoss + WEIGHTS.slur * slurLoss;
}

/** The cross-entropy of a softmax against a set of right outputs: −log of their total probability. */
function crossEntropy(
  activations: Float32Array,
  gradient: Float32Array,
  { weight, right, tolerated: tolerated = [], credit = 0 }: Target,
): number {
  const { pitchOutputs, sharedOutputs, stride } = BASS_PLAN;
  let largest = (gradient[SILENCE] = activations[sharedOutputs]);
  for (let row = 0; row < PITCH_COUNT; row++) {
    gradient[row * LANES + ONSET] = activations[pitchOutputs + row * stride + ONSET];
    gradient[row * LANES + HELD] = activations[pitchOutputs + row * stride + HELD];
    largest = Math.max(largest, gradient[row * LANES + ONSET], gradient[row * LANES + HELD]);
  }
  let total = 0;
  for (let i = 0; i <= SILENCE; i += i % 2 ? LANES - 1 : 1) {
    const logit = gradient[i] - largest;
    total += gradient[i] = logit < LOGIT_FLOOR ? LEAST_WEIGHT : Math.exp(logit);
  }
  const massOf = (outputs: readonly number[]): number => outputs.reduce((sum, output) => sum + gradient[output], 0);
  const earned = massOf(right) + credit * massOf(tolerated);
  for (const output of right) gradient[output] *= 1 - total / earned;
  for (const output of tolerated) gradient[output] *= 1 - (credit * total) / earned;
  for (let i = 0; i <= SILENCE; i++) gradient[i] *= weight / total;
  return weight * Math.log(total / earned);
}

// What the network should say at each moment of a scene. It is rewarded for being early only when it is right.
import { frequencyOf } from '../../../music/pitch';
import type { Seconds } from '../../../music/units';
import { LANES } from '../../../processor/kernel/kernel';
import {
  AGE,
  AGE_UNIT,
  BASS_PLAN,
  BEGUN,
  HELD,
  LOWEST_PITCH,
  PITCH_COUNT,
  SLURRED,
} from '../../../processor/pitch/hybrid/shape';
import { clamp } from '../../../util/math';
import type { PlayedNote } from './line';

const SILENCE = PITCH_COUNT * LANES;
/** Over this time before a note is due, the credit for not having noticed it falls to nothing. */
const DAWNING: Seconds = 0.006;
/** From the moment a note is due, it must be called begun for this long, and may be for that long. */
const MUST_BE_BEGUN: Seconds = 0.04;
const MAY_BE_BEGUN: Seconds = 0.06;
/** A damped note may be held this long. */
const RELEASE_GRACE: Seconds = 0.007;
/** The frames just after a note is due decide its latency, and count most. */
const WEIGHTS = { undecided: 1.5, due: 2, begun: 1.3, held: 0.8, released: 0.7, age: 0.3, slur: 0.2 };
/** A logit this far below the best is taken to lie just there, which saves working it out. */
const HOPELESS = -16;
const LEAST_CHANCE = Math.exp(HOPELESS);

/** The outputs that are right at a moment, those that earn only a share of the credit, and how much the moment counts. */
interface Answer {
  readonly weight: number;
  readonly right: readonly number[];
  readonly excused?: readonly number[];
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

/** Until a note is due the one before may linger, and silence may be called, though not in a slur. */
function earlyAnswer(time: Seconds, note: PlayedNote, before: PlayedNote | undefined): Answer {
  const excused = note.glide === undefined ? [SILENCE] : [];
  if (before && before.offset >= note.onset - 0.03) {
    excused.push(outputOf(before, HELD));
    if (time - dueAt(before) < MAY_BE_BEGUN && before.pitch !== note.pitch) excused.push(outputOf(before, BEGUN));
  }
  const credit = Math.min(1, (dueAt(note) - time) / DAWNING);
  return { weight: WEIGHTS.undecided, right: [outputOf(note, BEGUN)], excused, credit };
}

function answerAt(time: Seconds, note: PlayedNote | undefined, before: PlayedNote | undefined): Answer {
  if (note && time < dueAt(note)) return earlyAnswer(time, note, before);
  if (!note || time > note.offset + RELEASE_GRACE) return { weight: WEIGHTS.released, right: [SILENCE] };
  const late = time - dueAt(note);
  const [begun, held] = [outputOf(note, BEGUN), outputOf(note, HELD)];
  const sounding = late > MAY_BE_BEGUN ? [held] : [begun, held];
  if (time > note.offset) return { weight: WEIGHTS.held, right: [...sounding, SILENCE] };
  if (late > MUST_BE_BEGUN) return { weight: WEIGHTS.held, right: sounding };
  return { weight: late < 0.016 ? WEIGHTS.due : WEIGHTS.begun, right: [begun] };
}

/** Writes the loss's slopes for a moment of `note`, the last to have begun, and returns the loss. */
export function markFrame(
  activations: Float32Array,
  slopes: Float32Array,
  time: Seconds,
  note: PlayedNote | undefined,
  before: PlayedNote | undefined,
): number {
  const loss = crossEntropy(activations, slopes, answerAt(time, note, before));
  if (!note || time < dueAt(note) - DAWNING / 2 || time > Math.min(note.offset, dueAt(note) + MAY_BE_BEGUN))
    return loss;
  const age = (time - note.onset - (note.glide ?? 0) / 2) / AGE_UNIT;
  const outputs = BASS_PLAN.pitchOutputs + (note.pitch - LOWEST_PITCH) * BASS_PLAN.stride;
  slopes[outputOf(note, AGE)] = WEIGHTS.age * clamp(10 * (activations[outputs + AGE] - age), -1, 1);
  const slurred = 1 / (1 + Math.exp(-activations[outputs + SLURRED]));
  slopes[outputOf(note, SLURRED)] = WEIGHTS.slur * (slurred - Number(note.glide !== undefined));
  return loss;
}

/** The loss of a softmax that may put its weight on any of several outputs. */
function crossEntropy(
  activations: Float32Array,
  slopes: Float32Array,
  { weight, right, excused = [], credit = 0 }: Answer,
): number {
  const { pitchOutputs, sharedOutputs, stride } = BASS_PLAN;
  let largest = (slopes[SILENCE] = activations[sharedOutputs]);
  for (let row = 0; row < PITCH_COUNT; row++) {
    slopes[row * LANES + BEGUN] = activations[pitchOutputs + row * stride + BEGUN];
    slopes[row * LANES + HELD] = activations[pitchOutputs + row * stride + HELD];
    largest = Math.max(largest, slopes[row * LANES + BEGUN], slopes[row * LANES + HELD]);
  }
  let total = 0;
  for (let i = 0; i <= SILENCE; i += i % 2 ? LANES - 1 : 1) {
    const logit = slopes[i] - largest;
    total += slopes[i] = logit < HOPELESS ? LEAST_CHANCE : Math.exp(logit);
  }
  const chanceOf = (outputs: readonly number[]): number => outputs.reduce((sum, output) => sum + slopes[output], 0);
  const earned = chanceOf(right) + credit * chanceOf(excused);
  for (const output of right) slopes[output] *= 1 - total / earned;
  for (const output of excused) slopes[output] *= 1 - (credit * total) / earned;
  for (let i = 0; i <= SILENCE; i++) slopes[i] *= weight / total;
  return weight * Math.log(total / earned);
}

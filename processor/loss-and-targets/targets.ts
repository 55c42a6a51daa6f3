// What the live network should say at each moment of a scene. An early answer is rewarded only when it is right.
import { frequencyOf } from '../../music/pitch';
import type { Pitch, Seconds } from '../../music/units';
import { range } from '../../util/arrays';
import { clamp } from '../../util/math';
import { LANES } from '../kernel/constants';
import { HELD, HIGHEST_PITCH, LOWEST_PITCH, ONSET, PITCH_COUNT, SILENCE } from '../networks/live/shape';
import type { Label } from './scene';

/** Outputs are numbered as their gradients are: four for each pitch, and then the shared four. */
export const SHARED_OUTPUTS = PITCH_COUNT * LANES;
export const SILENT = SHARED_OUTPUTS + SILENCE;

export function outputOf(pitch: Pitch, output: number): number {
  return (pitch - LOWEST_PITCH) * LANES + output;
}

export interface Target {
  readonly weight: number;
  /** The outputs of the softmax that are right, and those that earn only a share of the credit. */
  readonly right: readonly number[];
  readonly tolerated?: readonly number[];
  readonly credit?: number;
  /** A note that has just begun, with the time since it did. */
  readonly onset?: { readonly pitch: Pitch; readonly age: Seconds; readonly isSlurred: boolean };
  /** Whether a dead note has just been played; undefined if either answer will do. */
  readonly isDead?: boolean;
}

/** The credit for not yet naming a note. It is high, so that naming a note early pays only when the network is very sure. */
const WAITING_CREDIT = 0.92;
const EARLIEST: Seconds = 0.006;
/** Over this time before a note is due, the credit for waiting falls to zero. */
const CREDIT_FADE: Seconds = 0.006;
/** From the moment a note is due, the target is its onset alone, then its onset or held, and then held alone. */
const ONSET_REQUIRED: Seconds = 0.04;
const ONSET_OPTIONAL: Seconds = 0.02;
/** A slur of a semitone can be told from a slide only by how long it lasts, so its onset stays the target for longer. */
const LANDING_REQUIRED: Seconds = 0.075;
/** A note that was damped this shortly before the next attack may seem to be held until then. */
const LEGATO_GAP: Seconds = 0.03;
/** A damped note may be held this long, unless its label says otherwise. */
export const RELEASE_GRACE: Seconds = 0.007;
/** The ages at which a dead note is to be reported, and at which it no longer may be. */
const DEAD_NOTE = { from: 0.025, until: 0.06, over: 0.09 };
/** The frames just after a note is due decide its latency, and count most. */
const WEIGHTS = { undecided: 1.5, due: 2, onset: 1.3, held: 0.8, released: 0.7, transition: 1.3 };
const JUST_DUE: Seconds = 0.016;

const ANY_HELD = range(LOWEST_PITCH, HIGHEST_PITCH).map((pitch) => outputOf(pitch, HELD));

/** The time from which a note can be known: a period and a little after its onset. */
function dueAt({ onset, pitch, glide }: Label): Seconds {
  const period = 1 / frequencyOf(pitch);
  return onset + 0.002 + (glide === undefined ? period : glide + 0.6 * period);
}

/** The target at a time when the label at `index` is the last to have begun. There is none where nothing is known. */
export function targetAt(labels: readonly Label[], index: number, time: Seconds): Target | undefined {
  const target = targetWithin(labels, index, time);
  const next = labels.at(index + 1);
  if (!target || !next?.onsetTolerance || time < next.onset - next.onsetTolerance) return target;
  return { ...target, right: [...new Set([...target.right, SILENT, outputOf(next.pitch, ONSET)])], tolerated: [] };
}

function targetWithin(labels: readonly Label[], index: number, time: Seconds): Target | undefined {
  const silence = { weight: WEIGHTS.released, right: [SILENT], isDead: false };
  if (index < 0) return silence;
  const label = labels[index];
  if (label.kind === 'unknown') return time > label.offset ? silence : undefined;
  if (label.kind === 'dead') return deadTarget(labels, index, time);
  if (time < dueAt(label) + (label.onsetTolerance ?? 0)) return earlyTarget(labels, index, time);
  if (time > label.offset + (label.offsetTolerance ?? RELEASE_GRACE)) return silence;
  const target = soundingTarget(labels, index, time);
  if (time <= label.offset) return target;
  const held = label.onsetTolerance ? ANY_HELD : [outputOf(label.pitch, HELD)];
  const right = [...new Set([...target.right, ...held, SILENT])];
  return { weight: WEIGHTS.transition, right, isDead: label.onsetTolerance ? undefined : false };
}

function onsetOf({ onset, pitch, glide, onsetTolerance }: Label, time: Seconds): Target['onset'] {
  return onsetTolerance ? undefined : { pitch, age: time - onset - (glide ?? 0) / 2, isSlurred: glide !== undefined };
}

function soundingTarget(labels: readonly Label[], index: number, time: Seconds): Target {
  const label = labels[index];
  const late = time - dueAt(label);
  const onset = outputOf(label.pitch, ONSET);
  const held = outputOf(label.pitch, HELD);
  const isStep = label.glide !== undefined && Math.abs(label.pitch - labels[index - 1].pitch) === 1;
  const required = isStep ? LANDING_REQUIRED : ONSET_REQUIRED;
  if (late > required + ONSET_OPTIONAL + (label.onsetTolerance ?? 0))
    return { weight: WEIGHTS.held, right: [held], isDead: false };
  const isOptional = label.kind !== 'passing' && late > required;
  return {
    weight: isOptional ? WEIGHTS.held : late < JUST_DUE ? WEIGHTS.due : WEIGHTS.onset,
    right: isOptional ? [onset, held] : [label.kind === 'passing' ? held : onset],
    onset: onsetOf(label, time),
    isDead: false,
  };
}

/** What may still be said of the notes before the one at `index`, until that one can be known. */
function lingering(labels: readonly Label[], index: number, time: Seconds): number[] {
  if (index === 0) return [];
  const [before, label] = [labels[index - 1], labels[index]];
  if (before.kind === 'dead' || before.offset + (before.offsetTolerance ?? 0) < label.onset - LEGATO_GAP) return [];
  if (before.kind === 'unknown') return ANY_HELD;
  const outputs = [outputOf(before.pitch, HELD)];
  if (before.pitch !== label.pitch) outputs.push(...soundingTarget(labels, index - 1, time).right);
  // In a quick slide, the fret before has not been heard for a period either.
  return before.kind === 'passing' && time < dueAt(before)
    ? [...outputs, ...lingering(labels, index - 1, time)]
    : outputs;
}

/** Until a note is due the one before is tolerated, and so is silence unless it is a slur. */
function earlyTarget(labels: readonly Label[], index: number, time: Seconds): Target {
  const label = labels[index];
  const right = outputOf(label.pitch, label.kind === 'passing' ? HELD : ONSET);
  const tolerated = new Set([...lingering(labels, index, time), ...(label.glide === undefined ? [SILENT] : [])]);
  tolerated.delete(right);
  const tolerance = label.onsetTolerance ?? 0;
  const left = dueAt(label) + tolerance - time;
  const credit = time < label.onset + EARLIEST ? 1 : WAITING_CREDIT * clamp(left / (CREDIT_FADE + tolerance), 0, 1);
  const onset = left < CREDIT_FADE ? onsetOf(label, time) : undefined;
  return { weight: WEIGHTS.undecided, right: [right], tolerated: [...tolerated], credit, onset, isDead: false };
}

function deadTarget(labels: readonly Label[], index: number, time: Seconds): Target {
  const age = time - labels[index].onset;
  if (age < DEAD_NOTE.from)
    return { weight: WEIGHTS.undecided, right: [...new Set([SILENT, ...lingering(labels, index, time)])] };
  if (age < DEAD_NOTE.until) return { weight: WEIGHTS.onset, right: [SILENT], isDead: true };
  return { weight: WEIGHTS.released, right: [SILENT], isDead: age < DEAD_NOTE.over ? undefined : false };
}

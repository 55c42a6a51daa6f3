// The training loop that both networks share: many scenes at once, each heard a stretch at a time.
import { readFileSync, writeFileSync } from 'node:fs';
import type { Random } from '../../processor/dsp/random';
import { LANES } from '../../processor/kernel/kernel';
import type { Weights } from '../../processor/network/network';
import { clearActivations, type Plan } from '../../processor/network/plan';
import { sum } from '../../util/statistics';
import { type Crew, type Findings, RANK } from './crew';
import { Unrolled } from './gradients';
import { Optimiser } from './optimiser';

/** A freshly made recording with its labels. */
export interface Lesson {
  readonly isOver: boolean;
  /** Writes the inputs of the next frame. */
  listen(activations: Float32Array): void;
  /** Writes the loss's slope at that frame's outputs, and returns the loss. */
  mark(activations: Float32Array, slopes: Float32Array): number;
}

export interface Course {
  readonly plan: Plan;
  readonly updates: number;
  readonly crew: Crew;
  /** Lessons that add to each update, over the whole crew, and the most frames that each adds. */
  readonly streams: number;
  readonly stretch: number;
  readonly rate: number;
  readonly random: Random;
  /** A file of weights to go on from, in place of random ones. */
  readonly start?: string;
  /** The weights are written here at every report, so that a run which is stopped still leaves some. */
  readonly out: string;
  nextLesson(): Lesson;
}

interface Stream {
  lesson: Lesson;
  readonly state: Float32Array;
}

const STORED_SCALE = 1024;
const WARM_UP_UPDATES = 60;
/** The share of the run over which the rate falls to nothing. */
const COOL_DOWN = 0.7;
const REPORTS = 20;

function initialise({ plan, random, start }: Course, weights: Float32Array): void {
  const stored = start && (JSON.parse(readFileSync(start, 'utf8')) as Weights);
  if (stored) return weights.set(stored.values.map((value) => value / stored.scale));
  for (const { weights: first, taps, width } of plan.steps) {
    const depth = taps.length * LANES;
    for (let i = first; i < first + depth * width; i++) weights[i] = random.bell(1 / Math.sqrt(depth));
  }
}

function study(course: Course, streams: readonly Stream[], network: Unrolled): Findings {
  const { frames, slopes, gradient } = network;
  const findings = { gradient: gradient.fill(0), loss: 0, frames: 0 };
  for (const stream of streams) {
    if (stream.lesson.isOver) Object.assign(stream, { lesson: course.nextLesson() }).state.fill(0);
    frames[0].set(stream.state);
    let frame = 0;
    while (frame < course.stretch && !stream.lesson.isOver) {
      stream.lesson.listen(frames[++frame]);
      network.forward(frame);
      findings.loss += stream.lesson.mark(frames[frame], slopes[frame - 1]);
    }
    stream.state.set(frames[frame]);
    network.backward(frame);
    findings.frames += frame;
  }
  return findings;
}

export async function fit(course: Course): Promise<void> {
  const { plan, updates, crew } = course;
  const network = new Unrolled(plan, course.stretch);
  for (const frame of network.frames) clearActivations(plan, frame);
  const streams = Array.from({ length: Math.ceil(course.streams / crew.size) }, (): Stream => {
    return { lesson: course.nextLesson(), state: new Float32Array(plan.activationCount) };
  });
  if (RANK > 0) {
    return crew.serve((weights) => {
      network.weights.set(weights);
      return study(course, streams, network);
    });
  }

  const optimiser = new Optimiser(plan);
  initialise(course, network.weights);
  const reportEvery = Math.ceil(updates / REPORTS);
  let loss = 0;
  for (let update = 1; update <= updates; update++) {
    const [own, ...others] = await crew.gather(network.weights, () => study(course, streams, network));
    for (const { gradient } of others) for (let i = 0; i < gradient.length; i++) own.gradient[i] += gradient[i];
    loss += sum([own, ...others].map((each) => each.loss / each.frames)) / (crew.size * reportEvery);
    const share = Math.min(1, update / WARM_UP_UPDATES, (1 - update / updates) / COOL_DOWN + 0.005);
    optimiser.step(network.weights, own.gradient, course.rate * share);
    if (update % reportEvery > 0 && update < updates) continue;
    save(course.out, network.weights);
    console.log(`update ${update} of ${updates}: loss ${loss.toFixed(4)} after ${process.uptime().toFixed(0)} s`);
    loss = 0;
  }
  crew.dismiss();
}

function save(path: string, weights: Float32Array): void {
  const stored: Weights = {
    scale: STORED_SCALE,
    values: Array.from(weights, (weight) => Math.round(weight * STORED_SCALE)),
  };
  writeFileSync(path, `${JSON.stringify(stored)}\n`);
}

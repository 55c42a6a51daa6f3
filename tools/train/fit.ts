// The training loop that both networks share: many scenes at once, each heard a stretch at a time.
import { readFileSync, writeFileSync } from 'node:fs';
import type { Random } from '../../processor/dsp/random';
import { LANES } from '../../processor/kernel/kernel';
import type { Weights } from '../../processor/network/network';
import { clearActivations, type Plan } from '../../processor/network/plan';
import { Unrolled } from './gradients';
import { Optimiser } from './optimiser';

/** A freshly made recording with its labels. */
export interface Lesson {
  readonly frameCount: number;
  /** Writes the inputs of the next frame. */
  listen(activations: Float32Array): void;
  /** Writes the loss's slope at a frame's outputs, and returns the loss. */
  mark(frame: number, activations: Float32Array, slopes: Float32Array): number;
}

export interface Course {
  readonly plan: Plan;
  readonly updates: number;
  /** Lessons that add to each update, and the frames that each adds. */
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
  frame: number;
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

function study(stream: Stream, network: Unrolled): number {
  const { frames, slopes } = network;
  frames[0].set(stream.state);
  for (let i = 1; i < frames.length; i++) stream.lesson.listen(frames[i]);
  network.forward();
  let loss = 0;
  for (let i = 0; i < slopes.length; i++) loss += stream.lesson.mark(stream.frame++, frames[i + 1], slopes[i]);
  stream.state.set(frames[slopes.length]);
  network.backward();
  return loss;
}

export function fit(course: Course): void {
  const { plan, updates, stretch } = course;
  const network = new Unrolled(plan, stretch);
  const optimiser = new Optimiser(plan);
  initialise(course, network.weights);
  for (const frame of network.frames) clearActivations(plan, frame);
  const streams = Array.from({ length: course.streams }, (): Stream => {
    return { lesson: course.nextLesson(), frame: 0, state: new Float32Array(plan.activationCount) };
  });

  const reportEvery = Math.ceil(updates / REPORTS);
  let loss = 0;
  for (let update = 1; update <= updates; update++) {
    for (const stream of streams) {
      if (stream.frame + stretch > stream.lesson.frameCount) {
        Object.assign(stream, { lesson: course.nextLesson(), frame: 0 }).state.fill(0);
      }
      loss += study(stream, network) / (streams.length * stretch * reportEvery);
    }
    const share = Math.min(1, update / WARM_UP_UPDATES, (1 - update / updates) / COOL_DOWN + 0.005);
    optimiser.step(network.weights, network.gradient, course.rate * share);
    if (update % reportEvery > 0 && update < updates) continue;
    save(course.out, network.weights);
    console.log(`update ${update} of ${updates}: loss ${loss.toFixed(4)} after ${process.uptime().toFixed(0)} s`);
    loss = 0;
  }
}

function save(path: string, weights: Float32Array): void {
  const stored: Weights = {
    scale: STORED_SCALE,
    values: Array.from(weights, (weight) => Math.round(weight * STORED_SCALE)),
  };
  writeFileSync(path, `${JSON.stringify(stored)}\n`);
}

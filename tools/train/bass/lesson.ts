// What the network should say at each moment of a scene. It is rewarded for being early only when it is right.
import { frequencyOf } from '../../../music/pitch';
import { clamp, type Seconds, type Semitones } from '../../../music/units';
import { ANALYSIS_RATE, HOP, HOP_SECONDS, hopsIn, samplesIn } from '../../../processor/dsp/analysis-rate';
import type { Random } from '../../../processor/dsp/random';
import { Heap } from '../../../processor/kernel/heap';
import { LANES } from '../../../processor/kernel/kernel';
import { clearActivations } from '../../../processor/network/plan';
import { Evidence } from '../../../processor/pitch/hybrid/evidence';
import { Player } from '../../../processor/pitch/hybrid/player';
import {
  AGE,
  AGE_UNIT,
  BASS_PLAN,
  BEGUN,
  HEAP_WORDS,
  HELD,
  LOWEST_PITCH,
  PITCH_COUNT,
  SLURRED,
} from '../../../processor/pitch/hybrid/shape';
import type { Lesson } from '../fit';
import type { Basses } from './basses';
import type { PlayedNote } from './line';
import { makeScene, type Scene } from './scene';

const SILENCE = PITCH_COUNT * LANES;
/** From the moment a note is due, it must be called begun for this long, and may be for that long. */
const MUST_BE_BEGUN: Seconds = 0.04;
const MAY_BE_BEGUN: Seconds = 0.06;
/** A damped note may be held this long, and a slurred one must not go silent before the next is heard. */
const RELEASE_GRACE: Seconds = 0.007;
const CONFIRMED_AFTER: Seconds = 0.1;
/** The frames just after a note is due decide its latency, and count most. */
const WEIGHTS = { undecided: 1.5, due: 2, begun: 1, held: 0.5, released: 0.7, age: 0.3, slur: 0.2 };

/** The time after its onset from which a note can be known: one period and a little. */
function dueAfter({ pitch, glide }: PlayedNote): Seconds {
  const period = 1 / frequencyOf(pitch);
  return glide === undefined ? period + 0.002 : glide + 0.6 * period + 0.002;
}

function outputOf({ pitch }: PlayedNote, state: number): number {
  return (pitch - LOWEST_PITCH) * LANES + state;
}

export class BassLesson implements Lesson {
  private readonly scene: Scene;
  private readonly evidence: Evidence;
  private readonly inputs: Float32Array;
  private readonly player = new Player();
  /** The reference that the tracker is set to, and how far above it the bass is tuned. */
  private readonly assumed: Semitones;
  private readonly tuning: Semitones;
  /** The hop of the scene at which the lesson begins, and the one that it has reached. */
  private readonly start: number;
  private heard: number;
  private confirmed = 0;
  private current = -1;

  constructor(
    basses: Basses,
    readonly frameCount: number,
    private readonly random: Random,
  ) {
    const heap = new Heap(HEAP_WORDS);
    const address = heap.allocate(BASS_PLAN.activationCount);
    this.inputs = heap.floats.subarray(address, address + BASS_PLAN.activationCount);
    clearActivations(BASS_PLAN, this.inputs);
    this.evidence = new Evidence(heap, address);
    this.evidence.setWindow(random.chance(0.7) ? 4 : random.logBetween(2.5, 12));

    // Most lessons join the player after a while. Those that do not may be far from the tuning that is assumed.
    const warmUp = random.chance(0.72) ? hopsIn(random.logBetween(0.5, 3)) : 0;
    this.assumed = random.bell(0.15);
    this.tuning = warmUp === 0 && random.chance(0.6) ? random.between(-0.42, 0.42) : random.bell(0.05);
    this.scene = makeScene(basses, (warmUp + frameCount) * HOP_SECONDS, this.assumed + this.tuning, random);
    this.evidence.setPlayer(this.assumed, this.player);
    this.start = this.quietMomentNear(warmUp);
    this.heard = this.start;
  }

  /** The last hop up to `latest` that is just before an attack, so that no lesson opens in the middle of a note. */
  private quietMomentNear(latest: number): number {
    const { notes } = this.scene;
    const isAfterRest = (note: PlayedNote, i: number): boolean => i > 0 && note.onset > notes[i - 1].offset + 0.02;
    const note = notes.findLast((each, i) => hopsIn(each.onset) <= latest && isAfterRest(each, i));
    return note ? hopsIn(note.onset - 0.012) : 0;
  }

  /** Tells the player what the tracker would have learned from the notes so far. */
  private confirmNotes(): void {
    const { notes, sound } = this.scene;
    while (notes[this.confirmed]?.onset + CONFIRMED_AFTER < this.heard * HOP_SECONDS) {
      const { onset, pitch, glide } = notes[this.confirmed++];
      if (glide !== undefined) continue;
      const measured = pitch + this.tuning + this.random.bell(0.08);
      const attack = samplesIn(onset + this.random.bell(0.001));
      this.player.learnTuning(measured, pitch);
      this.player.learnAttack(sound, attack, ANALYSIS_RATE / frequencyOf(this.assumed + measured));
      this.evidence.setPlayer(this.assumed, this.player);
    }
  }

  listen(activations: Float32Array): void {
    this.confirmNotes();
    this.evidence.hear(this.scene.sound.subarray(this.heard * HOP, ++this.heard * HOP));
    this.evidence.compare();
    this.evidence.describe();
    const { pitchInputs, sharedInputs, stride, shape } = BASS_PLAN;
    activations.set(this.inputs.subarray(pitchInputs, pitchInputs + PITCH_COUNT * stride), pitchInputs);
    activations.set(this.inputs.subarray(sharedInputs, sharedInputs + shape.sharedInputs), sharedInputs);
  }

  mark(frame: number, activations: Float32Array, slopes: Float32Array): number {
    const { notes } = this.scene;
    const time = (this.start + frame + 1) * HOP_SECONDS;
    while (notes[this.current + 1]?.onset <= time) this.current++;
    const judge = (weight: number, ...allowed: number[]): number => crossEntropy(activations, slopes, allowed, weight);
    if (this.current < 0) return judge(WEIGHTS.released, SILENCE);

    const note = notes[this.current];
    const [begun, held] = [outputOf(note, BEGUN), outputOf(note, HELD)];
    const late = time - note.onset - dueAfter(note);
    if (late < 0) {
      const before = notes[this.current - 1] as PlayedNote | undefined;
      if (!before || before.offset < note.onset - 0.03) return judge(WEIGHTS.undecided, begun, SILENCE);
      const lingering = [outputOf(before, HELD)];
      const isFresh = time - before.onset - dueAfter(before) < MAY_BE_BEGUN;
      if (isFresh && before.pitch !== note.pitch) lingering.push(outputOf(before, BEGUN));
      return judge(WEIGHTS.undecided, begun, ...lingering, ...(note.glide === undefined ? [SILENCE] : []));
    }
    if (time > note.offset + RELEASE_GRACE) return judge(WEIGHTS.released, SILENCE);
    if (late > MAY_BE_BEGUN) return time > note.offset ? judge(WEIGHTS.held, held, SILENCE) : judge(WEIGHTS.held, held);
    if (time > note.offset) return judge(WEIGHTS.held, begun, held, SILENCE);

    const loss =
      late < MUST_BE_BEGUN
        ? judge(late < 0.016 ? WEIGHTS.due : WEIGHTS.begun, begun)
        : judge(WEIGHTS.held, begun, held);
    const age = (time - note.onset - (note.glide ?? 0) / 2) / AGE_UNIT;
    const outputs = BASS_PLAN.pitchOutputs + (note.pitch - LOWEST_PITCH) * BASS_PLAN.stride;
    slopes[outputOf(note, AGE)] = WEIGHTS.age * clamp(10 * (activations[outputs + AGE] - age), -1, 1);
    const slurred = 1 / (1 + Math.exp(-activations[outputs + SLURRED]));
    slopes[outputOf(note, SLURRED)] = WEIGHTS.slur * (slurred - Number(note.glide !== undefined));
    return loss;
  }
}

/** The loss of a softmax that may put its weight on any of the allowed outputs. */
function crossEntropy(
  activations: Float32Array,
  slopes: Float32Array,
  allowed: readonly number[],
  weight: number,
): number {
  const { pitchOutputs, sharedOutputs, stride } = BASS_PLAN;
  let largest = (slopes[SILENCE] = activations[sharedOutputs]);
  for (let row = 0; row < PITCH_COUNT; row++) {
    slopes[row * LANES + BEGUN] = activations[pitchOutputs + row * stride + BEGUN];
    slopes[row * LANES + HELD] = activations[pitchOutputs + row * stride + HELD];
    largest = Math.max(largest, slopes[row * LANES + BEGUN], slopes[row * LANES + HELD]);
  }
  let total = 0;
  for (let i = 0; i <= SILENCE; i += i % 2 ? LANES - 1 : 1)
    total += slopes[i] = Math.exp(Math.max(-40, slopes[i] - largest));
  const right = allowed.reduce((sum, output) => sum + slopes[output], 0);
  for (const output of allowed) slopes[output] *= 1 - total / right;
  for (let i = 0; i <= SILENCE; i++) slopes[i] *= weight / total;
  return weight * Math.log(total / right);
}

// A scene, heard as the tracker would hear it: through its evidence, with what it learns of the player, and resting in lulls.
import { frequencyOf } from '../../../music/pitch';
import type { Seconds, Semitones } from '../../../music/units';
import { ANALYSIS_RATE, HOP, HOP_SECONDS, hopsIn, samplesIn } from '../../../processor/dsp/analysis-rate';
import { History } from '../../../processor/dsp/history';
import type { Random } from '../../../processor/dsp/random';
import { Heap } from '../../../processor/kernel/heap';
import { clearActivations } from '../../../processor/network/plan';
import { Evidence } from '../../../processor/pitch/hybrid/evidence';
import { Lull } from '../../../processor/pitch/hybrid/lull';
import { Player } from '../../../processor/pitch/hybrid/player';
import { BASS_PLAN, HEAP_WORDS, PITCH_COUNT } from '../../../processor/pitch/hybrid/shape';
import { Verdict } from '../../../processor/pitch/hybrid/verdict';
import type { Lesson } from '../fit';
import type { Basses } from './basses';
import type { PlayedNote } from './line';
import { markFrame } from './marking';
import { makeScene, type Scene } from './scene';

const CONFIRMED_AFTER: Seconds = 0.1;
/** A note is taken to be sent when the network is this sure of it, and to end when it is as sure of silence. */
const CONVINCED = 0.9;

export class BassLesson implements Lesson {
  private readonly scene: Scene;
  private readonly evidence: Evidence;
  private readonly inputs: Float32Array;
  private readonly player = new Player();
  private readonly history = new History(512);
  private readonly lull = new Lull();
  private readonly verdict = new Verdict();
  /** The reference that the tracker is set to, and how far above it the bass is tuned. */
  private readonly assumed: Semitones;
  private readonly tuning: Semitones;
  /** The hop of the scene that the lesson has reached. */
  private heard: number;
  private confirmed = 0;
  private current = -1;

  constructor(
    basses: Basses,
    duration: Seconds,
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
    this.scene = makeScene(basses, warmUp * HOP_SECONDS + duration, this.assumed + this.tuning, random);
    this.evidence.setPlayer(this.assumed, this.player);
    this.heard = this.quietMomentNear(warmUp);
  }

  get isOver(): boolean {
    return (this.heard + 1) * HOP > this.scene.sound.length;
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
    const { evidence, history, inputs } = this;
    this.confirmNotes();
    do {
      const hop = this.scene.sound.subarray(this.heard * HOP, ++this.heard * HOP);
      history.push(hop);
      evidence.hear(hop);
      evidence.compare();
    } while (this.lull.isSkippable(history.samples, this.verdict) && !this.isOver);
    evidence.describe();
    const { pitchInputs, sharedInputs, stride, shape } = BASS_PLAN;
    activations.set(inputs.subarray(pitchInputs, pitchInputs + PITCH_COUNT * stride), pitchInputs);
    activations.set(inputs.subarray(sharedInputs, sharedInputs + shape.sharedInputs), sharedInputs);
  }

  mark(activations: Float32Array, slopes: Float32Array): number {
    const { verdict, lull } = this;
    verdict.read(activations);
    const { favourite, begun, held } = verdict;
    if (verdict.silence > CONVINCED) lull.period = 0;
    else if (begun[favourite] + held[favourite] > CONVINCED)
      lull.period = ANALYSIS_RATE / frequencyOf(favourite + this.assumed + this.tuning);

    const { notes } = this.scene;
    const time = this.heard * HOP_SECONDS;
    while (notes[this.current + 1]?.onset <= time) this.current++;
    return markFrame(activations, slopes, time, notes[this.current], notes[this.current - 1]);
  }
}

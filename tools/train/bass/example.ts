// A scene as the tracker would process it: with its features, its tuning estimate and its frame skipping.
import { frequencyOf } from '../../../music/pitch';
import type { Seconds, Semitones } from '../../../music/units';
import { ANALYSIS_RATE, HOP, HOP_SECONDS, hopsIn, samplesIn } from '../../../processor/dsp/analysis-rate';
import { History } from '../../../processor/dsp/history';
import type { Random } from '../../../processor/dsp/random';
import { Heap } from '../../../processor/kernel/heap';
import { clearActivations } from '../../../processor/network/plan';
import { AttackSharpness } from '../../../processor/pitch/hybrid/attack-sharpness';
import { Features } from '../../../processor/pitch/hybrid/features';
import { FrameSkipper } from '../../../processor/pitch/hybrid/frame-skipper';
import { Probabilities } from '../../../processor/pitch/hybrid/probabilities';
import { RULES } from '../../../processor/pitch/hybrid/rules';
import { BASS_PLAN, HEAP_WORDS, PITCH_COUNT } from '../../../processor/pitch/hybrid/shape';
import { TuningEstimate } from '../../../processor/pitch/hybrid/tuning-estimate';
import type { Example } from '../fit';
import type { Basses } from './basses';
import type { PlayedNote } from './line';
import { frameLoss } from './loss';
import { makeScene, type Scene } from './scene';

const SETTLED_AFTER: Seconds = 0.1;
/** A note is taken to be sent when the network is this sure of it, and to end when it is as sure of silence. */
const CERTAIN = 0.9;

export class BassExample implements Example {
  private readonly scene: Scene;
  private readonly features: Features;
  private readonly inputs: Float32Array;
  private readonly tuningEstimate = new TuningEstimate(RULES);
  private readonly sharpness = new AttackSharpness(RULES);
  private readonly history = new History(512);
  private readonly skipper = new FrameSkipper(RULES);
  private readonly probabilities = new Probabilities();
  /** The reference that the tracker is set to, and how far above it the bass is tuned. */
  private readonly reference: Semitones;
  private readonly tuning: Semitones;
  /** The hop of the scene that has been reached. */
  private hopCount: number;
  private settledCount = 0;
  private noteIndex = -1;

  constructor(
    basses: Basses,
    duration: Seconds,
    private readonly random: Random,
  ) {
    const heap = new Heap(HEAP_WORDS);
    const address = heap.allocate(BASS_PLAN.activationCount);
    this.inputs = heap.floats.subarray(address, address + BASS_PLAN.activationCount);
    clearActivations(BASS_PLAN, this.inputs);
    this.features = new Features(heap, address);
    this.features.setWindow(random.chance(0.7) ? 4 : random.logBetween(2.5, 12));

    // Most examples begin after some notes have tuned the estimate. The others may be far from the reference.
    const warmUp = random.chance(0.72) ? hopsIn(random.logBetween(0.5, 3)) : 0;
    this.reference = random.bell(0.15);
    this.tuning = warmUp === 0 && random.chance(0.6) ? random.between(-0.42, 0.42) : random.bell(0.05);
    this.scene = makeScene(basses, warmUp * HOP_SECONDS + duration, this.reference + this.tuning, random);
    this.features.adapt(this.reference, this.tuningEstimate, this.sharpness);
    this.hopCount = this.restBefore(warmUp);
  }

  get isOver(): boolean {
    return (this.hopCount + 1) * HOP > this.scene.sound.length;
  }

  /** The last hop up to `latest` that is just before an attack, so that no example begins in the middle of a note. */
  private restBefore(latest: number): number {
    const { notes } = this.scene;
    const isAfterRest = (note: PlayedNote, i: number): boolean => i > 0 && note.onset > notes[i - 1].offset + 0.02;
    const note = notes.findLast((each, i) => hopsIn(each.onset) <= latest && isAfterRest(each, i));
    return note ? hopsIn(note.onset - 0.012) : 0;
  }

  /** Updates the tuning and the sharpness from the labels, as the tracker would have from the notes so far. */
  private adaptToSettledNotes(): void {
    const { notes, sound } = this.scene;
    while (notes[this.settledCount]?.onset + SETTLED_AFTER < this.hopCount * HOP_SECONDS) {
      const { onset, pitch, glide } = notes[this.settledCount++];
      if (glide !== undefined) continue;
      const measured = pitch + this.tuning + this.random.bell(0.08);
      const attack = samplesIn(onset + this.random.bell(0.001));
      this.tuningEstimate.update(measured, pitch);
      const period = ANALYSIS_RATE / frequencyOf(this.reference + measured);
      this.sharpness.update(sound, attack, period, this.tuningEstimate.noteCount);
      this.features.adapt(this.reference, this.tuningEstimate, this.sharpness);
    }
  }

  writeInputs(activations: Float32Array): void {
    const { features, history, inputs } = this;
    this.adaptToSettledNotes();
    do {
      const hop = this.scene.sound.subarray(this.hopCount * HOP, ++this.hopCount * HOP);
      history.push(hop);
      features.push(hop);
      features.correlate();
    } while (this.skipper.shouldSkip(history.samples, this.probabilities) && !this.isOver);
    features.write();
    const { pitchInputs, sharedInputs, stride, shape } = BASS_PLAN;
    activations.set(inputs.subarray(pitchInputs, pitchInputs + PITCH_COUNT * stride), pitchInputs);
    activations.set(inputs.subarray(sharedInputs, sharedInputs + shape.sharedInputs), sharedInputs);
  }

  loss(activations: Float32Array, outputGradient: Float32Array): number {
    const { probabilities, skipper } = this;
    probabilities.read(activations);
    const { likeliest, onset, held } = probabilities;
    if (probabilities.silence > CERTAIN) skipper.period = 0;
    else if (onset[likeliest] + held[likeliest] > CERTAIN)
      skipper.period = ANALYSIS_RATE / frequencyOf(likeliest + this.reference + this.tuning);

    const { notes } = this.scene;
    const time = this.hopCount * HOP_SECONDS;
    while (notes[this.noteIndex + 1]?.onset <= time) this.noteIndex++;
    return frameLoss(activations, outputGradient, time, notes[this.noteIndex], notes[this.noteIndex - 1]);
  }
}

// A scene as the tracker would process it: with its features, its tuning estimate and its frame skipping.
import { defaultSettings } from '../../music/parameters';
import { CONCERT_PITCH, frequencyOf, NO_PITCH, pitchOf } from '../../music/pitch';
import type { Milliseconds, Pitch, Probability, Seconds, Semitones } from '../../music/units';
import { clamp } from '../../util/math';
import { HOP, HOP_SECONDS, hopsIn, samplesIn } from '../dsp/analysis-rate';
import { History } from '../dsp/history';
import { Heap } from '../kernel/heap';
import { AttackSharpness } from '../live/hybrid/attack-sharpness';
import { FinePitch } from '../live/hybrid/fine-pitch';
import { FrameSkipper } from '../live/hybrid/frame-skipper';
import { RULES } from '../live/hybrid/rules';
import { TuningEstimate } from '../live/hybrid/tuning-estimate';
import type { Example } from '../networks/gradients/batch';
import { Features } from '../networks/live/features';
import { Probabilities } from '../networks/live/probabilities';
import { heapWordsFor, PITCH_COUNT } from '../networks/live/shape';
import { clearActivations, type Plan } from '../networks/plan';
import { frameLoss } from './loss';
import { isNote, type Label, type Scene } from './scene';
import { targetAt } from './targets';

export interface ExampleOptions {
  /** How far the tracker's reference pitch lies above A = 440 Hz. */
  readonly reference: Semitones;
  readonly window: Milliseconds;
  /** The network begins here. The notes before have only tuned its features. */
  readonly start: Seconds;
}

const SETTLED_AFTER: Seconds = 0.11;
/** A note is taken to be sent when the network is this sure of it, and to end when it is as sure of silence. */
const CERTAIN: Probability = 0.9;
/** Measurements are kept this far inside the tuning estimate's limits, beyond which it would name other semitones than the labels. */
const TUNING_MARGIN: Semitones = 0.03;
/** Whatever sounds where the network begins seems to be an attack, and is not taught. */
const RUN_IN: Seconds = 0.1;
const ATTACK: Seconds = 0.1;

export class SceneExample implements Example {
  /** The network's, in the last frame. */
  readonly probabilities = new Probabilities();
  private readonly features: Features;
  private readonly inputs: Float32Array;
  private readonly tuningEstimate = new TuningEstimate(RULES);
  private readonly sharpness = new AttackSharpness(RULES);
  private readonly fine = new FinePitch(RULES);
  private readonly history = new History(512);
  private readonly skipper = new FrameSkipper(RULES);
  private readonly taughtFrom: Seconds;
  /** The pitch that the tracker would be sending. */
  private sounding: Pitch = NO_PITCH;
  /** The hop of the scene that has been reached. */
  private hopCount: number;
  private settledCount = 0;
  private labelIndex = -1;

  constructor(
    private readonly plan: Plan,
    private readonly scene: Scene,
    private readonly options: ExampleOptions,
  ) {
    const { reference, window, start } = options;
    const heap = new Heap(heapWordsFor(plan));
    const address = heap.allocate(plan.activationCount);
    this.inputs = heap.floats.subarray(address, address + plan.activationCount);
    clearActivations(plan, this.inputs);
    this.features = new Features(plan, heap, address);
    this.features.setWindow(window);
    this.features.adapt(reference, this.tuningEstimate, this.sharpness);
    this.fine.configure({ ...defaultSettings(), referencePitch: frequencyOf(pitchOf(CONCERT_PITCH) + reference) });
    const skipped = scene.labels.filter((label) => label.onset < start && isNote(label));
    const remembered = [...scene.earlier, ...skipped];
    remembered.forEach(({ pitch, onset }, i) =>
      this.features.remember(pitch, hopsIn((remembered.at(i + 1)?.onset ?? start) - onset)),
    );
    this.hopCount = hopsIn(start);
    this.taughtFrom = start > 0 ? start + RUN_IN : 0;
  }

  get isOver(): boolean {
    return (this.hopCount + 1) * HOP > this.scene.sound.length;
  }

  /** Whether the last frame lies in the run-in, or in the attack of a sound that is known. */
  get isAtAttack(): boolean {
    const label = this.scene.labels[this.labelIndex] as Label | undefined;
    const isKnown = label !== undefined && (label.kind !== 'unknown' || label.isHeldBack === true);
    return this.time < this.taughtFrom || (isKnown && this.time < label.onset + ATTACK);
  }

  private get time(): Seconds {
    return this.hopCount * HOP_SECONDS;
  }

  writeInputs(activations: Float32Array): void {
    const { features, history, inputs, probabilities } = this;
    const { labels, sound } = this.scene;
    while (labels[this.settledCount]?.onset + SETTLED_AFTER < this.time) this.adaptTo(labels[this.settledCount++]);
    this.skipper.period = this.sounding === NO_PITCH ? 0 : this.fine.period;
    do {
      const hop = sound.subarray(this.hopCount * HOP, ++this.hopCount * HOP);
      features.follow(probabilities);
      history.push(hop);
      features.push(hop);
      features.correlate();
    } while (this.skipper.shouldSkip(history.samples, probabilities) && !this.isOver);
    features.write();
    const { pitchInputs, sharedInputs, stride, shape } = this.plan;
    activations.set(inputs.subarray(pitchInputs, pitchInputs + PITCH_COUNT * stride), pitchInputs);
    activations.set(inputs.subarray(sharedInputs, sharedInputs + shape.sharedInputs), sharedInputs);
  }

  loss(activations: Float32Array, outputGradient: Float32Array): number {
    const { labels } = this.scene;
    this.probabilities.read(this.plan, activations);
    this.followNotes();
    while (labels[this.labelIndex + 1]?.onset <= this.time) this.labelIndex++;
    const target = this.time < this.taughtFrom ? undefined : targetAt(labels, this.labelIndex, this.time);
    return target ? frameLoss(this.plan, activations, outputGradient, target) : 0;
  }

  private followNotes(): void {
    const { probabilities } = this;
    const { likeliest } = probabilities;
    if (probabilities.silence > CERTAIN) this.sounding = NO_PITCH;
    if (likeliest === this.sounding || probabilities.of(likeliest) < CERTAIN) return;
    this.sounding = likeliest;
    this.fine.start(likeliest + this.tuningEstimate.offset, 0, false);
  }

  /** Measures a note that has settled, as the tracker would have, for the tuning and the sharpness. */
  private adaptTo(label: Label): void {
    const { fine, tuningEstimate, sharpness } = this;
    const { onset, offset, pitch } = label;
    const signal = this.scene.sound.subarray(0, samplesIn(onset + SETTLED_AFTER));
    if (label.kind !== 'plucked' || offset < onset + SETTLED_AFTER) return;
    fine.start(pitch + tuningEstimate.offset, 0, false);
    if (!fine.update(signal, pitch, tuningEstimate.noteCount < RULES.unbiasedStart.notes)) return;
    const { flattest, sharpest } = RULES.tuningEstimate;
    tuningEstimate.update(pitch + clamp(fine.pitch - pitch, flattest + TUNING_MARGIN, sharpest - TUNING_MARGIN), pitch);
    sharpness.update(signal, samplesIn(onset), fine.curve.period, tuningEstimate.noteCount);
    this.features.adapt(this.options.reference, tuningEstimate, sharpness);
  }
}

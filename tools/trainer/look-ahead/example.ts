import type { Semitones } from '../../../music/units';
import { Heap } from '../../../processor/kernel/heap';
import type { Scene } from '../../../processor/loss-and-targets/scene';
import type { Example } from '../../../processor/networks/gradients/batch';
import { FEATURE_HEAP_WORDS, LookAheadFeatures } from '../../../processor/networks/look-ahead/features';
import type { Plan } from '../../../processor/networks/plan';
import { range } from '../../../util/arrays';
import { frameLoss } from './loss';
import { Targets } from './targets';

/** A scene's inputs and targets. They cost more to make than to train on, and so are kept for several examples. */
export class AnalysedScene {
  readonly frameCount: number;
  readonly targets: Targets;
  /** Where the inputs lie among the activations. */
  private readonly spans: readonly { readonly at: number; readonly width: number }[];
  private readonly inputCount: number;
  private readonly inputs: Float32Array;

  constructor(
    { sound, labels }: Scene,
    tuning: Semitones,
    readonly plan: Plan,
  ) {
    const { shape, stride, pitchInputs, sharedInputs, activationCount } = plan;
    const heap = new Heap(activationCount + FEATURE_HEAP_WORDS);
    const activations = heap.allocate(activationCount);
    const features = new LookAheadFeatures(plan, heap, sound, tuning);
    this.frameCount = features.frameCount;
    this.targets = new Targets(labels);
    this.spans = [
      ...range(0, shape.pitches - 1).map((row) => ({ at: pitchInputs + row * stride, width: shape.pitchInputs })),
      { at: sharedInputs, width: shape.sharedInputs },
    ];
    this.inputCount = shape.pitches * shape.pitchInputs + shape.sharedInputs;
    this.inputs = new Float32Array(this.frameCount * this.inputCount);
    const written = this.spans.map(({ at, width }) => heap.floats.subarray(activations + at, activations + at + width));
    for (let frame = this.frameCount - 1; frame >= 0; frame--) {
      features.write(frame, activations);
      written.forEach((span, i) => this.inputs.set(span, frame * this.inputCount + i * shape.pitchInputs));
    }
  }

  writeInputs(frame: number, activations: Float32Array): void {
    let from = frame * this.inputCount;
    for (const { at, width } of this.spans) activations.set(this.inputs.subarray(from, (from += width)), at);
  }
}

/** The look-ahead network reads a scene from its end. */
export class LookAheadExample implements Example {
  private frame: number;

  constructor(private readonly scene: AnalysedScene) {
    this.frame = scene.frameCount;
  }

  get isOver(): boolean {
    return this.frame === 0;
  }

  writeInputs(activations: Float32Array): void {
    this.scene.writeInputs(--this.frame, activations);
  }

  loss(activations: Float32Array, outputGradient: Float32Array): number {
    return frameLoss(this.scene.plan, activations, outputGradient, this.scene.targets.at(this.frame));
  }
}

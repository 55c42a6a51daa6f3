import type { Semitones } from '../../../music/units';
import { LookAheadFeatures } from '../../../processor/take/look-ahead/features';
import { LOOK_AHEAD_PLAN } from '../../../processor/take/look-ahead/shape';
import type { Example } from '../../../processor/training/batch';
import type { Scene } from '../../../processor/training/scene';
import { frameLoss } from './loss';
import { Targets } from './targets';

const { shape, stride, pitchInputs, sharedInputs, activationCount } = LOOK_AHEAD_PLAN;
/** Where the inputs lie among the activations. */
const INPUT_SPANS = [
  ...Array.from({ length: shape.pitches }, (_, row) => ({ at: pitchInputs + row * stride, width: shape.pitchInputs })),
  { at: sharedInputs, width: shape.sharedInputs },
];
const INPUT_COUNT = shape.pitches * shape.pitchInputs + shape.sharedInputs;

/** A scene's inputs and targets. They cost more to make than to train on, and so are kept for several examples. */
export class AnalysedScene {
  readonly frameCount: number;
  readonly targets: Targets;
  private readonly inputs: Float32Array;

  constructor({ sound, labels }: Scene, tuning: Semitones) {
    const features = new LookAheadFeatures(sound, tuning);
    const activations = new Float32Array(activationCount);
    const spans = INPUT_SPANS.map(({ at, width }) => activations.subarray(at, at + width));
    this.frameCount = features.frameCount;
    this.targets = new Targets(labels);
    this.inputs = new Float32Array(this.frameCount * INPUT_COUNT);
    for (let frame = this.frameCount - 1; frame >= 0; frame--) {
      features.write(frame, activations);
      spans.forEach((span, i) => this.inputs.set(span, frame * INPUT_COUNT + i * shape.pitchInputs));
    }
  }

  writeInputs(frame: number, activations: Float32Array): void {
    let from = frame * INPUT_COUNT;
    for (const { at, width } of INPUT_SPANS) activations.set(this.inputs.subarray(from, (from += width)), at);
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
    return frameLoss(activations, outputGradient, this.scene.targets.at(this.frame));
  }
}

import { BankFeatures } from '../../../processor/networks/bank/features';
import { FRAME_SECONDS, KEY_COUNT } from '../../../processor/networks/bank/shape';
import { targetsOf } from '../../../processor/networks/bank/targets';
import type { Example } from '../../../processor/networks/gradients/batch';
import type { Random } from '../../../util/random';
import type { InstrumentGroup } from './instruments';
import { frameLoss } from './loss';
import { makeScene } from './scene';

/** A scene for the network bank. */
export class BankExample implements Example {
  private readonly features: BankFeatures;
  private readonly targets: Float32Array;
  private framesRead = 0;

  constructor(
    groups: readonly InstrumentGroup[],
    private readonly frameCount: number,
    random: Random,
  ) {
    const { sound, notes, hints } = makeScene(groups, frameCount * FRAME_SECONDS, random);
    this.features = new BankFeatures(sound, hints);
    this.targets = targetsOf(notes, frameCount);
  }

  get isOver(): boolean {
    return this.framesRead === this.frameCount;
  }

  writeInputs(activations: Float32Array): void {
    this.features.write(this.framesRead++, activations);
  }

  loss(activations: Float32Array, outputGradient: Float32Array): number {
    const start = 2 * KEY_COUNT * (this.framesRead - 1);
    return frameLoss(activations, outputGradient, this.targets.subarray(start, start + 2 * KEY_COUNT));
  }
}

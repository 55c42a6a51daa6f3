import type { Random } from '../../../processor/dsp/random';
import { LANES } from '../../../processor/kernel/kernel';
import { BankEvidence } from '../../../processor/take/bank/evidence';
import { BANK_PLAN, FRAME_SECONDS, KEY_COUNT, ONSET, SOUNDING } from '../../../processor/take/bank/shape';
import { sigmoid, slopeOf, targetsOf } from '../../../processor/take/bank/targets';
import type { Lesson } from '../fit';
import { makeScene } from './scene';
import type { Section } from './voices';

/** A scene for the network bank. The loss that it reports is the squared error of the onsets. */
export class BankLesson implements Lesson {
  private readonly evidence: BankEvidence;
  private readonly targets: Float32Array;
  private heard = 0;

  constructor(
    sections: readonly Section[],
    private readonly frameCount: number,
    random: Random,
  ) {
    const { sound, notes, hints } = makeScene(sections, frameCount * FRAME_SECONDS, random);
    this.evidence = new BankEvidence(sound, hints);
    this.targets = targetsOf(notes, frameCount);
  }

  get isOver(): boolean {
    return this.heard === this.frameCount;
  }

  listen(activations: Float32Array): void {
    this.evidence.describe(this.heard++, activations);
  }

  mark(activations: Float32Array, slopes: Float32Array): number {
    const frame = this.heard - 1;
    let loss = 0;
    for (let key = 0; key < KEY_COUNT; key++) {
      for (let output = ONSET; output <= SOUNDING; output++) {
        const chance = sigmoid(activations[BANK_PLAN.pitchOutputs + key * BANK_PLAN.stride + output]);
        const target = this.targets[2 * (frame * KEY_COUNT + key) + output];
        slopes[key * LANES + output] = slopeOf(output, chance, target);
        if (output === ONSET) loss += (chance - target) ** 2;
      }
    }
    return loss;
  }
}

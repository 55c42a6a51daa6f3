// Learning without forgetting (Li and Hoiem 2016): away from the player's attacks, the network is held to what it said before.
import { Heap } from '../kernel/heap';
import type { SceneExample } from '../loss-and-targets/scene-example';
import { outputOf, SILENT } from '../loss-and-targets/targets';
import type { Example } from '../networks/gradients/batch';
import { Probabilities } from '../networks/live/probabilities';
import { heapWordsFor, HELD, HIGHEST_PITCH, LOWEST_PITCH, ONSET, PITCH_COUNT } from '../networks/live/shape';
import { BASS_PLAN, BASS_WEIGHTS } from '../networks/live/shipped';
import { Network } from '../networks/network';

/**
 * Only sure notes have labels. Trained on those alone, the network learns to send finger noises and slides early too.
 * So the network that ships runs beside it as a teacher, and their cross-entropy is added to the gradient.
 */
export class DistilledExample implements Example {
  private readonly teacher = new Network(BASS_PLAN, new Heap(heapWordsFor(BASS_PLAN)), BASS_WEIGHTS);
  private readonly taught = new Probabilities();

  constructor(private readonly example: SceneExample) {}

  get isOver(): boolean {
    return this.example.isOver;
  }

  writeInputs(activations: Float32Array): void {
    const { pitchInputs, sharedInputs, stride, shape } = BASS_PLAN;
    const copy = (start: number, length: number): void =>
      this.teacher.activations.set(activations.subarray(start, start + length), start);
    this.example.writeInputs(activations);
    for (let row = 0; row < PITCH_COUNT; row++) copy(pitchInputs + row * stride, shape.pitchInputs);
    copy(sharedInputs, shape.sharedInputs);
    this.teacher.step();
  }

  /** The loss that is returned is that of the labels alone. */
  loss(activations: Float32Array, outputGradient: Float32Array): number {
    const { example, taught } = this;
    const loss = example.loss(activations, outputGradient);
    if (example.isAtAttack) return loss;
    const { onset, held, silence } = example.probabilities;
    taught.read(BASS_PLAN, this.teacher.activations);
    for (let pitch = LOWEST_PITCH; pitch <= HIGHEST_PITCH; pitch++) {
      outputGradient[outputOf(pitch, ONSET)] += onset[pitch] - taught.onset[pitch];
      outputGradient[outputOf(pitch, HELD)] += held[pitch] - taught.held[pitch];
    }
    outputGradient[SILENT] += silence - taught.silence;
    return loss;
  }
}

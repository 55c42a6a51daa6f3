import type { Pitch, Probability, Seconds } from '../../../music/units';
import { AGE, AGE_UNIT, BASS_PLAN, HELD, LOWEST_PITCH, ONSET, PITCH_COUNT, SLURRED } from './shape';

/** A logit this far below the largest has a probability under 1e-5, and is taken as 0 to save its `exp`. */
const NEGLIGIBLE_LOGIT = -12;

/** The network's outputs: one softmax over silence and, for each pitch, an onset or a held note. */
export class Probabilities {
  /** By MIDI note number. `onset` means that the note began within the last 60 ms or so. */
  readonly onset = new Float32Array(128);
  readonly held = new Float32Array(128);
  silence: Probability = 1;
  /** The pitch with the largest onset + held. At an onset: the time since its attack, and whether it is slurred. */
  likeliest: Pitch = LOWEST_PITCH;
  age: Seconds = 0;
  isSlurred = false;

  read(activations: Float32Array): void {
    const { onset, held } = this;
    const { pitchOutputs, sharedOutputs, stride } = BASS_PLAN;
    let best = activations[sharedOutputs];
    for (let at = pitchOutputs; at < pitchOutputs + PITCH_COUNT * stride; at += stride) {
      if (activations[at + ONSET] > best) best = activations[at + ONSET];
      if (activations[at + HELD] > best) best = activations[at + HELD];
    }
    const silence = Math.exp(activations[sharedOutputs] - best);
    let total = silence;
    let likeliest = LOWEST_PITCH;
    for (let pitch = LOWEST_PITCH, at = pitchOutputs; pitch < LOWEST_PITCH + PITCH_COUNT; pitch++, at += stride) {
      const onsetLogit = activations[at + ONSET] - best;
      const heldLogit = activations[at + HELD] - best;
      onset[pitch] = onsetLogit < NEGLIGIBLE_LOGIT ? 0 : Math.exp(onsetLogit);
      held[pitch] = heldLogit < NEGLIGIBLE_LOGIT ? 0 : Math.exp(heldLogit);
      total += onset[pitch] + held[pitch];
      if (onset[pitch] + held[pitch] > onset[likeliest] + held[likeliest]) likeliest = pitch;
    }
    const scale = 1 / total;
    for (let pitch = LOWEST_PITCH; pitch < LOWEST_PITCH + PITCH_COUNT; pitch++) {
      onset[pitch] *= scale;
      held[pitch] *= scale;
    }
    const outputs = pitchOutputs + (likeliest - LOWEST_PITCH) * stride;
    this.silence = silence * scale;
    this.likeliest = likeliest;
    this.age = AGE_UNIT * activations[outputs + AGE];
    this.isSlurred = activations[outputs + SLURRED] > 0;
  }
}

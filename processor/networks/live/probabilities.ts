import type { Pitch, Probability, Seconds } from '../../../music/units';
import { sigmoid } from '../../../util/math';
import type { Plan } from '../plan';
import { AGE, AGE_UNIT, DEAD, HELD, LOWEST_PITCH, ONSET, PITCH_COUNT, SILENCE, SLURRED } from './shape';

/** A logit this far below the largest has a probability under 1e-5, and is taken as 0 to save its `exp`. */
const NEGLIGIBLE_LOGIT = -12;

/** The network's outputs: one softmax over silence and, for each pitch, an onset or a held note. */
export class Probabilities {
  /** By MIDI note number. `onset` means that the note began within the last 60 ms or so. */
  readonly onset = new Float32Array(128);
  readonly held = new Float32Array(128);
  silence: Probability = 1;
  /** Outside the softmax: that a dead note was played within the last 60 ms or so. */
  dead: Probability = 0;
  /** The pitch with the largest onset + held. */
  likeliest: Pitch = LOWEST_PITCH;
  /** P(onset) of all other pitches together. */
  rivals: Probability = 0;
  /** At an onset of the likeliest pitch: the time since its attack, and whether it is slurred. */
  age: Seconds = 0;
  isSlurred = false;

  /** That a pitch sounds, whether it has just begun or not. */
  of(pitch: Pitch): Probability {
    return this.onset[pitch] + this.held[pitch];
  }

  read({ pitchOutputs, sharedOutputs, stride }: Plan, activations: Float32Array): void {
    const { onset, held } = this;
    let best = activations[sharedOutputs + SILENCE];
    for (let at = pitchOutputs; at < pitchOutputs + PITCH_COUNT * stride; at += stride) {
      if (activations[at + ONSET] > best) best = activations[at + ONSET];
      if (activations[at + HELD] > best) best = activations[at + HELD];
    }
    const silence = Math.exp(activations[sharedOutputs + SILENCE] - best);
    let total = silence;
    let likeliest = LOWEST_PITCH;
    for (let pitch = LOWEST_PITCH, at = pitchOutputs; pitch < LOWEST_PITCH + PITCH_COUNT; pitch++, at += stride) {
      const onsetLogit = activations[at + ONSET] - best;
      const heldLogit = activations[at + HELD] - best;
      onset[pitch] = onsetLogit < NEGLIGIBLE_LOGIT ? 0 : Math.exp(onsetLogit);
      held[pitch] = heldLogit < NEGLIGIBLE_LOGIT ? 0 : Math.exp(heldLogit);
      total += this.of(pitch);
      if (this.of(pitch) > this.of(likeliest)) likeliest = pitch;
    }
    const scale = 1 / total;
    let anyOnset = 0;
    for (let pitch = LOWEST_PITCH; pitch < LOWEST_PITCH + PITCH_COUNT; pitch++) {
      anyOnset += onset[pitch] *= scale;
      held[pitch] *= scale;
    }
    const outputs = pitchOutputs + (likeliest - LOWEST_PITCH) * stride;
    this.silence = silence * scale;
    this.dead = sigmoid(activations[sharedOutputs + DEAD]);
    this.rivals = anyOnset - onset[likeliest];
    this.likeliest = likeliest;
    this.age = AGE_UNIT * activations[outputs + AGE];
    this.isSlurred = activations[outputs + SLURRED] > 0;
  }
}

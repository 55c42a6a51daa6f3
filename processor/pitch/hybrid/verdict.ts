import type { Pitch, Seconds } from '../../../music/units';
import { AGE, AGE_UNIT, BASS_PLAN, BEGUN, HELD, LOWEST_PITCH, PITCH_COUNT, SLURRED } from './shape';

/** A logit this far below the best has a chance of less than one in a hundred thousand, and is not worked out. */
const HOPELESS = -12;

/** What the network's outputs say: how likely it is that each pitch has just begun or is being held. */
export class Verdict {
  /** Probabilities by MIDI note number. With `silence`, they sum to 1. */
  readonly begun = new Float32Array(128);
  readonly held = new Float32Array(128);
  silence = 1;
  /** The pitch that is likeliest to sound. If it has just begun: how long ago, and whether without a new attack. */
  favourite: Pitch = LOWEST_PITCH;
  age: Seconds = 0;
  isSlurred = false;

  read(activations: Float32Array): void {
    const { begun, held } = this;
    const { pitchOutputs, sharedOutputs, stride } = BASS_PLAN;
    let best = activations[sharedOutputs];
    for (let at = pitchOutputs; at < pitchOutputs + PITCH_COUNT * stride; at += stride) {
      if (activations[at + BEGUN] > best) best = activations[at + BEGUN];
      if (activations[at + HELD] > best) best = activations[at + HELD];
    }
    const silence = Math.exp(activations[sharedOutputs] - best);
    let total = silence;
    let favourite = LOWEST_PITCH;
    for (let pitch = LOWEST_PITCH, at = pitchOutputs; pitch < LOWEST_PITCH + PITCH_COUNT; pitch++, at += stride) {
      const begunLogit = activations[at + BEGUN] - best;
      const heldLogit = activations[at + HELD] - best;
      begun[pitch] = begunLogit < HOPELESS ? 0 : Math.exp(begunLogit);
      held[pitch] = heldLogit < HOPELESS ? 0 : Math.exp(heldLogit);
      total += begun[pitch] + held[pitch];
      if (begun[pitch] + held[pitch] > begun[favourite] + held[favourite]) favourite = pitch;
    }
    const scale = 1 / total;
    for (let pitch = LOWEST_PITCH; pitch < LOWEST_PITCH + PITCH_COUNT; pitch++) {
      begun[pitch] *= scale;
      held[pitch] *= scale;
    }
    const outputs = pitchOutputs + (favourite - LOWEST_PITCH) * stride;
    this.silence = silence * scale;
    this.favourite = favourite;
    this.age = AGE_UNIT * activations[outputs + AGE];
    this.isSlurred = activations[outputs + SLURRED] > 0;
  }
}

// Training targets for known notes, shared by the built-in bank and the learned stage.
import type { Pitch, Seconds } from '../../../music/units';
import { FRAME_SECONDS, KEY_COUNT, LOWEST_KEY, ONSET, SOUNDING } from './shape';

export interface KnownNote {
  readonly onset: Seconds;
  readonly offset: Seconds;
  readonly pitch: Pitch;
}

/** The onset target is 1 this near to the attack, and falls to 0 over the ramp. */
const ONSET_PLATEAU: Seconds = 0.012;
const ONSET_RAMP: Seconds = 0.022;
/** Onsets are rare, so a missed one costs this many false ones. */
export const ONSET_WEIGHT = 2;
export const SOUNDING_WEIGHT = 0.2;

/** Two numbers from 0 to 1 for each key in each frame. */
export function targetsOf(notes: readonly KnownNote[], frameCount: number): Float32Array {
  const targets = new Float32Array(frameCount * KEY_COUNT * 2);
  for (const { onset, offset, pitch } of notes) {
    const first = Math.max(0, Math.ceil((onset - ONSET_PLATEAU - ONSET_RAMP) / FRAME_SECONDS));
    const last = Math.min(frameCount - 1, Math.max(offset, onset + ONSET_PLATEAU + ONSET_RAMP) / FRAME_SECONDS);
    for (let frame = first; frame <= last; frame++) {
      const age = frame * FRAME_SECONDS - onset;
      const at = 2 * (frame * KEY_COUNT + pitch - LOWEST_KEY);
      targets[at + ONSET] = Math.max(
        targets[at + ONSET],
        Math.min(1, 1 - (Math.abs(age) - ONSET_PLATEAU) / ONSET_RAMP),
      );
      if (age >= 0) targets[at + SOUNDING] = 1;
    }
  }
  return targets;
}

/** The derivative of the weighted cross-entropy by the logit of `output`, whose sigmoid is `probability`. */
export function logitGradient(output: number, probability: number, target: number): number {
  if (output === SOUNDING) return SOUNDING_WEIGHT * (probability - target);
  return probability * (1 - target) - ONSET_WEIGHT * target * (1 - probability);
}

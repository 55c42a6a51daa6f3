// What a network should answer for known notes. The built-in bank and a learned one are taught alike.
import type { Pitch, Seconds } from '../../../music/units';
import { FRAME_SECONDS, KEY_COUNT, LOWEST_KEY, ONSET, SOUNDING } from './shape';

export interface KnownNote {
  readonly onset: Seconds;
  readonly offset: Seconds;
  readonly pitch: Pitch;
}

/** An onset is wanted in full this near to the attack, and fades to nothing over the next stretch. */
const ONSET_PLATEAU: Seconds = 0.012;
const ONSET_SLOPE: Seconds = 0.022;
/** Onsets are rare, so a missed one costs this many false ones. */
const ONSET_WEIGHT = 2;
const SOUNDING_WEIGHT = 0.2;

/** Two numbers from 0 to 1 for each key in each frame. */
export function targetsOf(notes: readonly KnownNote[], frameCount: number): Float32Array {
  const targets = new Float32Array(frameCount * KEY_COUNT * 2);
  for (const { onset, offset, pitch } of notes) {
    const first = Math.max(0, Math.ceil((onset - ONSET_PLATEAU - ONSET_SLOPE) / FRAME_SECONDS));
    const last = Math.min(frameCount - 1, Math.max(offset, onset + ONSET_PLATEAU + ONSET_SLOPE) / FRAME_SECONDS);
    for (let frame = first; frame <= last; frame++) {
      const age = frame * FRAME_SECONDS - onset;
      const at = 2 * (frame * KEY_COUNT + pitch - LOWEST_KEY);
      targets[at + ONSET] = Math.max(
        targets[at + ONSET],
        Math.min(1, 1 - (Math.abs(age) - ONSET_PLATEAU) / ONSET_SLOPE),
      );
      if (age >= 0) targets[at + SOUNDING] = 1;
    }
  }
  return targets;
}

export function sigmoid(logit: number): number {
  return 1 / (1 + Math.exp(-logit));
}

/** The slope of the weighted cross-entropy at the logit of `output`, whose sigmoid is `chance`. */
export function slopeOf(output: number, chance: number, target: number): number {
  if (output === SOUNDING) return SOUNDING_WEIGHT * (chance - target);
  return chance * (1 - target) - ONSET_WEIGHT * target * (1 - chance);
}

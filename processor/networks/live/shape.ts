// The range and the size of the bass's network.
import type { Pitch } from '../../../music/units';
import { FEATURE_WORDS, LANES, WINDOWS } from '../../kernel/constants';
import type { Plan } from '../plan';

/** A0 to E5: a whole tone beyond B0 and 600 Hz. */
export const LOWEST_PITCH: Pitch = 21;
export const PITCH_COUNT = 56;
export const HIGHEST_PITCH: Pitch = LOWEST_PITCH + PITCH_COUNT - 1;

export function isTrackable(pitch: Pitch): boolean {
  return pitch >= LOWEST_PITCH && pitch <= HIGHEST_PITCH;
}

/** The outputs of a pitch. The first two are logits in one softmax with silence. */
export const ONSET = 0;
export const HELD = 1;
/** The time since the attack, in units of `AGE_UNIT`. */
export const AGE = 2;
export const AGE_UNIT = 0.03;
/** The logit that an onset is a slur, and not a pluck. */
export const SLURRED = 3;

/** The shared outputs: the logit of silence, and the logit that a dead note has just been played. */
export const SILENCE = 0;
export const DEAD = 1;

/** A pitch's inputs are its correlations, and then a vector from the history of the line. */
export const CORRELATION_INPUTS = WINDOWS * FEATURE_WORDS;

/** What the network's weights must have been made for. They carry their other sizes themselves. */
export const LIVE_INTERFACE = {
  features: 2,
  pitches: PITCH_COUNT,
  pitchInputs: CORRELATION_INPUTS + LANES,
  sharedInputs: 36,
};

/** What the features need of the heap. */
const FEATURE_HEAP_WORDS = 12_288;

/** Room for a network's activations, its weights and its features. */
export function heapWordsFor({ activationCount, weightCount }: Plan): number {
  return activationCount + weightCount + FEATURE_HEAP_WORDS;
}

/** In hops. The network is trained on frames that lie at most this far apart. */
export const LONGEST_FRAME_GAP = 8;

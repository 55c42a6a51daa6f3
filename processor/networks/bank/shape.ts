// The range and the size of the network bank: one small network for each key of a piano, all with the same weights.
import type { Pitch, Samples, Seconds, Semitones } from '../../../music/units';
import { ANALYSIS_RATE } from '../../dsp/analysis-rate';
import { planNetwork } from '../plan';

export const LOWEST_KEY: Pitch = 21;
export const KEY_COUNT = 88;
export const FRAME: Samples = 128;
export const FRAME_SECONDS: Seconds = FRAME / ANALYSIS_RATE;

/** What the outputs of a key mean: the logits that it begins in this frame and that it sounds. */
export const ONSET = 0;
export const SOUNDING = 1;

/** Where a key's features are read: around its fundamental, at its first seven partials, and at two non-partials. */
export const FEATURE_INTERVALS: readonly Semitones[] = [-1 / 3, 0, 1 / 3, 12, 19, 24, 28, 31, 33 + 2 / 3, -12, 7];
export const INPUTS_PER_BIN = 8;

export const BANK_PLAN = planNetwork({
  features: 1,
  pitches: KEY_COUNT,
  pitchInputs: FEATURE_INTERVALS.length * INPUTS_PER_BIN,
  sharedInputs: 32,
  hidden: 48,
  recurrent: 16,
  // The notes whose partials could be taken for this one, those that its own could be taken for, and the next keys.
  neighbours: [-28, -24, -19, -12, -2, -1, 1, 2, 12, 19],
  neighbourUnits: 8,
});

export const BANK_HEAP_WORDS = 81_920;

// The size of the look-ahead network, and what its outputs mean. Its pitches are those of the live network.
import type { Samples, Seconds, Semitones } from '../../../music/units';
import { ANALYSIS_RATE, HOP } from '../../dsp/analysis-rate';
import { LANES } from '../../kernel/constants';
import { PITCH_COUNT } from '../live/shape';

export const FRAME: Samples = 4 * HOP;
export const FRAME_SECONDS: Seconds = FRAME / ANALYSIS_RATE;

/**
 * One softmax covers all outputs. Those of a pitch say that it is held, or that it begins here: by a pluck, by a
 * hammer-on or pull-off, or at the end of a slide.
 */
export const HELD = 0;
export const PLUCKED = 1;
export const SLURRED = 2;
export const SLID = 3;
/** The shared outputs follow those of the pitches: no note, the start of a dead note, and a slide under way. */
export const SILENCE = PITCH_COUNT * LANES;
export const DEAD = SILENCE + 1;
export const RISING = SILENCE + 2;
export const FALLING = SILENCE + 3;
export const CLASS_COUNT = SILENCE + LANES;

/** An onset is spread over this many frames, so the sum of its probabilities, divided by this, is that of the onset. */
export const ONSET_FRAMES = 2.5;

/** A pitch reads the spectrum at its first six partials. */
export const PARTIALS: readonly Semitones[] = [0, 12, 19, 24, 28, 31];
export const INPUTS_PER_PARTIAL = 16;
export const PERIODICITY_INPUTS = 80;

/** What the network's weights must have been made for. They carry their other sizes themselves. */
export const LOOK_AHEAD_INTERFACE = {
  features: 2,
  pitches: PITCH_COUNT,
  pitchInputs: PERIODICITY_INPUTS + PARTIALS.length * INPUTS_PER_PARTIAL,
  sharedInputs: 48,
};

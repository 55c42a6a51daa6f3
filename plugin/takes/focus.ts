// Filters that bring out the bass of a song. They know nothing of the notes, so they cannot make a wrong one sound right.
import type { Focus } from '../../gui/ports';
import { type Decibels, type Hertz, type Semitones, toAmplitude } from '../../music/units';

export const FOCUSES: Record<Focus, { readonly semitones: Semitones; readonly cutoff?: Hertz }> = {
  all: { semitones: 0 },
  low: { semitones: 0, cutoff: 300 },
  // Small speakers play little under 150 Hz, and the ear tells pitches apart better above it.
  octave: { semitones: 12, cutoff: 600 },
};

/** The two sections of a fourth-order Butterworth low-pass. Web Audio takes their Q in decibels. */
const RESONANCES: readonly Decibels[] = [-5.33, 2.32];
const MAKE_UP: Decibels = 3;

/** To be connected in their order. */
export function focusFilters(context: BaseAudioContext, focus: Focus): AudioNode[] {
  const { cutoff } = FOCUSES[focus];
  if (cutoff === undefined) return [];
  return [
    ...RESONANCES.map((Q) => new BiquadFilterNode(context, { type: 'lowpass', frequency: cutoff, Q })),
    new GainNode(context, { gain: toAmplitude(MAKE_UP) }),
  ];
}

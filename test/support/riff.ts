// The riff as a DAW's track, and what a synth made of it.
import { frequencyOf } from '../../music/pitch';
import { amplitudeAt, noise, RATE, render, RIFF } from './signals';

const bare = render(RIFF);
/** A recorded track hisses from its first sample. */
export const recordedRiff = noise(bare.length, 1e-4).map((hiss, i) => hiss + bare[i]);

/** For each note of the riff, whether a sine sounds at its pitch (0), an octave (12) or a twelfth (19) above, both (31), or none of those. */
export function intervalsIn(samples) {
  const sound = Float32Array.from(samples);
  return RIFF.map(({ at, pitch }) => {
    const part = sound.subarray((at + 0.06) * RATE, (at + 0.24) * RATE);
    return [0, 12, 19, 31].find((interval) => amplitudeAt(part, frequencyOf(pitch + interval), RATE) > 0.2);
  });
}

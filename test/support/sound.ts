// What the synth's tests listen for, beside the figures of tools/measure.
import { toDecibels } from '../../music/units';
import { Biquad } from '../../processor/dsp/biquad';
import { peakOf } from '../../processor/dsp/peaks';
import { between, phaseErrorsOf } from '../../tools/measure/sound-figures';
import { RATE } from './signals';

export const peakLevel = (sound) => toDecibels(peakOf(sound, 0, sound.length));

/** The peak above 2.5 kHz of a dark sound, against its own. A step of a hundredth of that reads about −46 dB. */
export function clickOf(sound, from = 0, until = Infinity) {
  const highs = sound.slice();
  for (let i = 0; i < 2; i++) Biquad.highPass(RATE, 2500).process(highs);
  return peakLevel(between(highs, from, until)) - peakLevel(sound);
}

export const labelOf = ({ at, pitch, length }) => ({ onset: at, offset: at + length, pitch });

/** In degrees, from 60 ms into each note. */
export const worstPhaseError = (bass, synth, notes) =>
  Math.max(...notes.flatMap((note) => phaseErrorsOf(bass, synth, labelOf(note))).map(Math.abs));

// The network hears the softest repeated pluck, and so may take a tick within a note for one. A pluck changes the wave or its phase.
import { frequencyOf } from '../../../music/pitch';
import { type Hertz, type Seconds, toAmplitude } from '../../../music/units';
import { range } from '../../../util/arrays';
import { smallest } from '../../../util/statistics';
import { ANALYSIS_RATE, samplesIn } from '../../dsp/analysis-rate';
import { peakOf } from '../../dsp/peaks';
import { bestCorrelation } from '../../dsp/repetition';
import { type DecodedNote, type DecodingPass, joinedWhere } from './decoding';

/** This much of the wave is compared across a gap as long, and a whole number of periods, around the onset. */
const REACH: Seconds = 0.025;
/** A string may be this far out of tune, as a share of its period. */
const DETUNING = 0.012;
const SAME_WAVE = 0.98;
const SAME_LEVEL = 1.05;
/** The level falls this far across an onset that is only the end of a louder sound, and does not rise again by this much. */
const UNCOVERED = { fall: toAmplitude(-7), rise: toAmplitude(2), margin: samplesIn(0.015) };
const DIP_STEP = samplesIn(0.0025);

function isUndisturbed(samples: Float32Array, { onset, pitch }: DecodedNote, reference: Hertz): boolean {
  const period = ANALYSIS_RATE / frequencyOf(pitch, reference);
  const length = Math.round(Math.max(period, samplesIn(REACH)));
  const lag = Math.round(period * Math.ceil((length + samplesIn(REACH)) / period));
  const before = samplesIn(onset) - Math.round((lag + length) / 2);
  const after = before + lag;
  const lags = range(Math.round(lag * (1 - DETUNING)), Math.round(lag * (1 + DETUNING)));
  return (
    peakOf(samples, after, after + length) < SAME_LEVEL * peakOf(samples, before, before + length) &&
    bestCorrelation(samples, before, length, lags) > SAME_WAVE
  );
}

/** When a string is damped, its reverb is uncovered, or another string that rings. Even a soft pluck follows a dip. */
function isUncovered(samples: Float32Array, { onset, pitch }: DecodedNote, reference: Hertz): boolean {
  const { fall, rise, margin } = UNCOVERED;
  const length = Math.round(Math.max(ANALYSIS_RATE / frequencyOf(pitch, reference), margin));
  const peakFrom = (start: number): number => peakOf(samples, start, start + length);
  const [before, after] = [samplesIn(onset) - margin - length, samplesIn(onset) + margin];
  const dip = smallest(range(0, Math.floor((after - before) / DIP_STEP)).map((i) => peakFrom(before + i * DIP_STEP)));
  return peakFrom(after) < Math.min(fall * peakFrom(before), rise * dip);
}

function joinRepeatsWhere(isFalse: typeof isUncovered): DecodingPass {
  return ({ notes, samples, settings }) => ({
    notes: joinedWhere(
      notes,
      (last, note) =>
        last.pitch === note.pitch &&
        note.onset - last.offset < REACH &&
        isFalse(samples, note, settings.referencePitch),
    ),
  });
}

export const joinFalseRepeats = joinRepeatsWhere(isUndisturbed);
export const joinTails = joinRepeatsWhere(isUncovered);

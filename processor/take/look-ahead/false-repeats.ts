// The network hears the softest repeated pluck, and so may take a tick within a note for one. A pluck changes the wave or its phase.
import { frequencyOf } from '../../../music/pitch';
import { type Hertz, type Seconds, toAmplitude } from '../../../music/units';
import { range } from '../../../util/arrays';
import { median } from '../../../util/statistics';
import { ANALYSIS_RATE, samplesIn } from '../../dsp/analysis-rate';
import { peakOf } from '../../dsp/peaks';
import { bestCorrelation } from '../../dsp/repetition';
import { readPitch } from '../pitch-curve';
import { type DecodedNote, type DecodingPass, joinedWhere } from './decoding';

/** This much of the wave is compared across a gap as long, and a whole number of periods, around the onset. */
const REACH: Seconds = 0.025;
/** A string may be this far out of tune, as a share of its period. */
const DETUNING = 0.012;
const SAME_WAVE = 0.98;
const SAME_LEVEL = 1.05;
/** Where a reverb is uncovered the level falls across the `margin` on either side, and does not rise from a dip. */
const TAIL = { fall: toAmplitude(-7), rise: toAmplitude(2), margin: 0.015 as Seconds, length: 0.08 as Seconds };
/** A reverb is diffuse: its normalised difference at the period stays above this, where a string's is near 0. */
const DIFFUSE = 0.08;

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

/** When a string is damped its reverb is uncovered, which has the same pitch and another wave, as a soft pluck has. */
function isTail(samples: Float32Array, { onset, pitch }: DecodedNote, reference: Hertz): boolean {
  const { fall, rise, margin, length } = TAIL;
  const period = Math.max(1 / frequencyOf(pitch, reference), margin);
  const peakFrom = (start: Seconds): number => peakOf(samples, samplesIn(start), samplesIn(start + period));
  const dip = Math.min(peakFrom(onset - period), peakFrom(onset - period / 2), peakFrom(onset));
  if (peakFrom(onset + margin) > Math.min(fall * peakFrom(onset - margin - period), rise * dip)) return false;
  const readings = readPitch(samples, { onset: onset + margin, offset: onset + margin + length, pitch }, reference);
  return median(readings.map(({ depth }) => depth)) > DIFFUSE;
}

function joinRepeatsWhere(isFalse: typeof isTail): DecodingPass {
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
export const joinTails = joinRepeatsWhere(isTail);

/** A flam's two onsets lie within this time, and within this share of the line's usual step. */
const FLAM = { longest: 0.11 as Seconds, shareOfStep: 0.45 };
/** The note after a flam's second onset lasts this many times as long as the one before it. */
const FLAM_TAIL = 1.5;

/** A kick drum that comes just after a pluck sounds like a second one. */
export const joinFlams: DecodingPass = ({ notes }) => {
  const step = median(notes.slice(1).map(({ onset }, i) => onset - notes[i].onset));
  const longest = Math.min(FLAM.longest, FLAM.shareOfStep * step);
  return {
    notes: joinedWhere(notes, (last, { onset, offset, pitch }) => {
      const gap = onset - last.onset;
      return pitch === last.pitch && gap < longest && offset - onset > FLAM_TAIL * gap;
    }),
  };
};

// When a fretting finger lifts at a node of the string, a harmonic rings on, high above the line. Nobody played it.
import type { Seconds, Semitones } from '../../../music/units';
import { samplesIn } from '../../dsp/analysis-rate';
import { peakOf } from '../../dsp/peaks';
import type { DecodedNote, DecodingPass } from './decoding';

/** Such a harmonic is no longer than this. */
const LONGEST: Seconds = 0.5;
/** Each level is the peak of a window of this length. */
const WINDOW: Seconds = 0.04;
/** A harmonic's level is under this share of the previous note's attack. */
const FAINT_RATIO = 0.2;
/** It has no pluck, so across its onset the level rises by less than this factor. */
const RISE_RATIO = 1.5;
/** It is at least this far above the notes on both sides of it. */
const LEAP: Semitones = 9;
/** Or it looks like a hammer-on, but the level falls under this share across its onset, which a hammer-on's does not. */
const DAMPED_RATIO = 0.3;

function isHarmonic(samples: Float32Array, notes: readonly DecodedNote[], index: number): boolean {
  const { onset, offset, pitch, technique } = notes[index];
  const [before, after] = [notes[index - 1], notes[index + 1]] as (DecodedNote | undefined)[];
  if (!before || pitch <= before.pitch || technique === 'slide' || offset - onset > LONGEST) return false;
  const levelAt = (time: Seconds): number => peakOf(samples, samplesIn(time), samplesIn(time + WINDOW));
  const [justBefore, body] = [levelAt(onset - WINDOW), levelAt(onset + WINDOW)];
  const isFaint = body < FAINT_RATIO * levelAt(before.onset);
  const isUnplucked = levelAt(onset) < RISE_RATIO * justBefore;
  const isLeap = pitch >= Math.max(before.pitch, after?.pitch ?? 0) + LEAP;
  const isDampedSlur = technique !== undefined && body < DAMPED_RATIO * justBefore;
  return isFaint && isUnplucked && (isLeap || isDampedSlur);
}

export const dropHarmonics: DecodingPass = ({ notes, samples }) => ({
  notes: notes.filter((_, i) => !isHarmonic(samples, notes, i)),
});

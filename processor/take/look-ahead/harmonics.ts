// A finger that lifts from a node of the string lets a harmonic ring on, high above the line. It is no note.
import type { Seconds, Semitones } from '../../../music/units';
import { samplesIn } from '../../dsp/analysis-rate';
import { peakOf } from '../../dsp/peaks';
import type { DecodedNote } from './decoder';

/** A harmonic mostly lies this far above the notes on either side of it, and soon dies. */
const LEAP: Semitones = 9;
const LONGEST: Seconds = 0.5;
const ATTACK: Seconds = 0.04;
/** It is under this share of the note before, and no more than this many times what has just sounded. */
const FAINT = 0.2;
const RISE = 1.5;
/** A nearer one passes for a hammer-on, but that would leave more than this share of the level. */
const DAMPED = 0.3;

function isHarmonic(samples: Float32Array, notes: readonly DecodedNote[], index: number): boolean {
  const { onset, offset, pitch, technique } = notes[index];
  const [before, after] = [notes[index - 1], notes[index + 1]] as (DecodedNote | undefined)[];
  if (!before || pitch <= before.pitch || technique === 'slide' || offset - onset > LONGEST) return false;
  const [plucked, earlier, attack, body] = [before.onset, onset - ATTACK, onset, onset + ATTACK].map((from) =>
    peakOf(samples, samplesIn(from), samplesIn(from + ATTACK)),
  );
  const isLeap = pitch >= Math.max(before.pitch, after?.pitch ?? 0) + LEAP;
  return (
    body < FAINT * plucked &&
    attack < RISE * earlier &&
    (isLeap || (technique !== undefined && body < DAMPED * earlier))
  );
}

export function withoutHarmonics(samples: Float32Array, notes: readonly DecodedNote[]): DecodedNote[] {
  return notes.filter((_, i) => !isHarmonic(samples, notes, i));
}

// A hand that damps a string at one of its nodes lets a harmonic ring on, high above the line. It is no note.
import { frequencyOf } from '../../../music/pitch';
import type { Hertz, Seconds, Semitones } from '../../../music/units';
import { ANALYSIS_RATE, samplesIn } from '../../dsp/analysis-rate';
import { bestCorrelation } from '../repetition';
import { peakOf } from '../take';
import type { DecodedNote } from './decoder';

/** A harmonic lies this far above the notes on either side of it, and soon dies. */
const LEAP: Semitones = 9;
const LONGEST: Seconds = 0.5;
const ATTACK: Seconds = 0.04;
/** What a lifted finger leaves is this share of the note before, and no more than this many times what just sounded. */
const FAINT = 0.2;
const RISE = 1.5;
/** A dead note's thud correlates less than this at the harmonic's period, and leaves this share of its peak. */
const THUD = { correlation: 0.3, remainder: 0.4 };

function peakIn(samples: Float32Array, from: Seconds, length: Seconds): number {
  return peakOf(samples, samplesIn(from), samplesIn(from + length));
}

function causeOf(
  samples: Float32Array,
  notes: readonly DecodedNote[],
  index: number,
  reference: Hertz,
): 'lift' | 'thud' | undefined {
  const { onset, offset, pitch, technique } = notes[index];
  const [before, after] = [notes[index - 1], notes[index + 1]] as (DecodedNote | undefined)[];
  if (!before || technique === 'slide' || offset - onset > LONGEST) return undefined;
  if (pitch < Math.max(before.pitch, after?.pitch ?? 0) + LEAP) return undefined;
  const [earlier, attack, body] = [-ATTACK, 0, 2 * ATTACK].map((age) => peakIn(samples, onset + age, ATTACK));
  if (attack < FAINT * peakIn(samples, before.onset, 2 * ATTACK) && attack < RISE * earlier) return 'lift';
  const period = Math.round(ANALYSIS_RATE / frequencyOf(pitch, reference));
  const isThud = bestCorrelation(samples, samplesIn(onset), samplesIn(ATTACK), [period]) < THUD.correlation;
  return isThud && body < THUD.remainder * attack ? 'thud' : undefined;
}

/** The notes without the harmonics, and the onsets of the dead notes that some of those rang from. */
export function withoutHarmonics(
  samples: Float32Array,
  notes: readonly DecodedNote[],
  reference: Hertz,
): { notes: DecodedNote[]; thuds: Seconds[] } {
  const causes = notes.map((_, i) => causeOf(samples, notes, i, reference));
  return {
    notes: notes.flatMap((note, i) => (causes[i] ? [] : [causes[i - 1] ? { ...note, technique: undefined } : note])),
    thuds: notes.filter((_, i) => causes[i] === 'thud').map(({ onset }) => onset),
  };
}

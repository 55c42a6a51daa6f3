// Whether the sound of a repeat agrees with a correction. Players vary their riffs, so its notes alone do not tell.
import type { Note } from '../../music/note';
import type { Salience } from '../../music/salience';
import type { Probability, Seconds } from '../../music/units';
import type { Change } from '../edits';
import { attackNear, strengthOf } from '../heard/traces';
import { type Repeat, SAME_STROKE, strokeAt } from './repeats';

/** A note that is put in must have this much of its pitch, and of an attack. */
const LEAST = { strength: 0.15, attack: 0.08 as Probability };
/** A note that is taken out may have no surer attack than this. */
const SURE: Probability = 0.55;
/** A repeat that is this similar, and whose strengths and attacks are this near to the corrected bar's, sounds the same. */
const SAME = { similarity: 0.9, evidence: 0.1 };
/** A note is judged by this much of it. */
const JUDGED: Seconds = 0.2;

/** `there` is what `here` comes to in the repeat. */
export function soundAgrees(salience: Salience, here: Change, there: Change, { timeOf, similarity }: Repeat): boolean {
  const strength = ({ pitch, onset, offset }: Note): number =>
    strengthOf(salience, pitch, onset, Math.min(offset, onset + JUDGED));
  const attack = ({ onset }: Note): Probability => attackNear(salience, onset, SAME_STROKE).probability;
  const soundsTheSame = (note: Note): boolean => {
    const repeated = { ...note, onset: timeOf(note.onset), offset: timeOf(note.offset) };
    return [strength, attack].every((measure) => Math.abs(measure(repeated) - measure(note)) < SAME.evidence);
  };
  if (similarity >= SAME.similarity && [...here.removed, ...here.added].every(soundsTheSame)) return true;

  const isHeard = (note: Note): boolean => {
    const old = strokeAt(there.removed, note.onset, note.pitch);
    return old?.pitch === note.pitch || (strength(note) >= LEAST.strength && attack(note) >= LEAST.attack);
  };
  const isDispensable = (note: Note): boolean =>
    strokeAt(there.added, note.onset, note.pitch) !== undefined || attack(note) < SURE;
  return there.added.every(isHeard) && there.removed.every(isDispensable);
}

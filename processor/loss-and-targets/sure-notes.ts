// Labels for real playing, in which a model has found only some of the notes, and their attacks only roughly.
import type { Note } from '../../music/note';
import type { Seconds } from '../../music/units';
import { type Label, unknownLabel } from './scene';

export interface SureNote extends Pick<Note, 'onset' | 'offset' | 'pitch'> {
  /** If it is known, the time up to which no other note begins, though a slide or a noise may. */
  readonly noOnsetUntil?: Seconds;
}

/** A gap this short between two notes holds no third one. */
const TRANSITION: Seconds = 0.08;

/** Nothing is taught between the notes, except where it is known that none begins. */
export function labelSureNotes(notes: readonly SureNote[], duration: Seconds, onsetTolerance: Seconds): Label[] {
  const labels = notes.flatMap(({ onset, offset, pitch, noOnsetUntil = offset }, i): Label[] => {
    const next = notes.at(i + 1)?.onset ?? duration;
    const label: Label = { kind: 'plucked', onset, offset, pitch, onsetTolerance };
    if (next - offset < TRANSITION || next <= noOnsetUntil) return [{ ...label, offsetTolerance: next - offset }];
    const known = Math.max(offset, noOnsetUntil);
    return [{ ...label, offsetTolerance: known - offset }, unknownLabel(known, next)];
  });
  return [unknownLabel(0, notes.at(0)?.onset ?? duration), ...labels];
}

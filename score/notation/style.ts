// The user's choices of how a piece is written. None changes its notes.
import type { Field } from '../../util/field';

export interface ChartStyle {
  /** Write how long each note was held, with a rest for every gap. */
  readonly exactLengths?: boolean;
  /** Write bars that repeat once, between repeat signs. */
  readonly repeatSigns?: boolean;
  /** Keep the hand in one position, as far as the notes allow. */
  readonly stayInPosition?: boolean;
  readonly avoidOpenStrings?: boolean;
}

const CHOICES = ['exactLengths', 'repeatSigns', 'stayInPosition', 'avoidOpenStrings'] as const;

/** Only the choices that are on, and nothing if none is. */
export function styleFrom(field: Field): ChartStyle | undefined {
  const chosen = field.isMissing ? [] : CHOICES.filter((name) => !field.get(name).isMissing && field.get(name).flag());
  return chosen.length > 0 ? Object.fromEntries(chosen.map((name) => [name, true])) : undefined;
}

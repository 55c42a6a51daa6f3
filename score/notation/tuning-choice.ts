// Suggests a bass's tuning from its lowest notes.
import { isInRange, rangeOfStrings, type TuningName, TUNINGS } from '../../music/tunings';
import type { Pitch } from '../../music/units';
import { minBy } from '../../util/arrays';

/** A pitch below D suggests a dropped string only if it makes up this share of all notes. */
const PEDAL_SHARE = 0.08;

/** The commonest tuning that has all the notes. A four-string is tuned down before it gives way to a five-string. */
export function suggestTuning(pitches: readonly Pitch[]): readonly Pitch[] {
  const countOn = (open: readonly Pitch[]): number => pitches.filter((pitch) => open.includes(pitch)).length;
  const upperOf = (name: TuningName): number => countOn(TUNINGS[name].strings.slice(1));
  const leanedOn = (['drop-c-sharp', 'drop-c'] as const).filter(
    (name) => countOn(TUNINGS[name].strings.slice(0, 1)) >= PEDAL_SHARE * pitches.length,
  );
  const names: TuningName[] = [
    '4-string',
    'half-step-down',
    upperOf('d-standard') > 2 * upperOf('drop-d') ? 'd-standard' : 'drop-d',
    ...leanedOn,
    '5-string',
    '6-string',
  ];
  return minBy(
    names.map((name) => TUNINGS[name].strings),
    (open) => pitches.filter((pitch) => !isInRange(pitch, rangeOfStrings(open))).length,
  );
}

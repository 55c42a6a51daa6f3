// An instrument within stored state. The thousands of weights that a learned one has are packed.
import type { Instrument } from '../../music/instrument';
import { instrumentFrom } from '../../music/profile';
import type { Field } from '../../util/field';
import { packIntegers, unpackIntegers } from '../../util/integers';

/** More than a profile of the widest range has. */
const MOST_WEIGHTS = 10_000;

export function packInstrument(instrument: Instrument): object {
  const { learned } = instrument;
  return learned?.every(Number.isInteger)
    ? { ...instrument, learned: { count: learned.length, weights: packIntegers(learned) } }
    : instrument;
}

/** Reads it packed or plain. */
export function unpackInstrument(field: Field): Instrument {
  const learned = field.get('learned');
  if (learned.isMissing || Array.isArray(learned.value)) return instrumentFrom(field);
  const weights = unpackIntegers(learned.get('weights'), learned.get('count').integer(0, MOST_WEIGHTS));
  return instrumentFrom(field.holding({ ...(field.value as object), learned: weights }));
}

// What can be heard in a take, before any note is decided on.
import type { Pitch, Probability, Seconds } from './units';

/** A moment at which a note may begin. */
export interface Attack {
  readonly time: Seconds;
  readonly probability: Probability;
}

export interface Salience {
  readonly step: Seconds;
  /** For each pitch that can be heard, how strongly it sounds at each step, from 0 to `FULL_STRENGTH`. */
  readonly rows: ReadonlyMap<Pitch, Uint8Array>;
  /** In order. */
  readonly attacks: readonly Attack[];
}

export const FULL_STRENGTH = 255;

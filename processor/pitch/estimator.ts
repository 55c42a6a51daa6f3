// What every live estimator offers the tracker.
import type { Settings } from '../../music/parameters';
import type { Pitch, Seconds, Semitones } from '../../music/units';
import type { DifferenceCurve } from './difference-curve';

/** How a note began: with a new attack, on a string that already rang, or as a better guess at the last attack. */
export type Beginning = 'plucked' | 'slurred' | 'corrected';

export interface Estimator {
  /** The note that sounds, or `NO_PITCH`. */
  readonly pitch: Pitch;
  /** Its measured pitch against the reference, or `NO_PITCH` until there is one. */
  readonly finePitch: Pitch;
  /** How far above the reference the instrument is tuned, as far as the estimator knows. */
  readonly tuning: Semitones;
  /** When the note was decided, how long ago the estimator took it to have begun. */
  readonly delay: Seconds;
  /** The difference function that it last worked out. */
  readonly curve: DifferenceCurve;

  configure(settings: Settings): void;
  /** Hears the next hop, and says so if that decides a new note. No note sounds while the gate is closed. */
  hear(hop: Float32Array, isGateOpen: boolean): Beginning | undefined;
  /** Lets go of the note, as when the estimator is put aside. */
  release(): void;
}

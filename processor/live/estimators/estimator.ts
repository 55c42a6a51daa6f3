// What every live estimator offers the tracker.
import type { Settings } from '../../../music/parameters';
import type { Pitch, Seconds, Semitones } from '../../../music/units';
import type { DifferenceCurve } from '../../dsp/period/difference-curve';

/** How a note began: with a new attack, on a string that already rang, or as a better guess at the last attack. */
export type OnsetKind = 'plucked' | 'slurred' | 'corrected';

/** Beside onsets: a slide has reached another fret and may go on, or a dead note was played, which has no pitch. */
export type PlayingEvent = OnsetKind | 'passing' | 'dead';

export interface Estimator {
  /** The note that sounds, or the fret that a slide is passing, or `NO_PITCH`. */
  readonly pitch: Pitch;
  /** Its measured pitch against the reference, or `NO_PITCH` until there is one. */
  readonly finePitch: Pitch;
  /** How far above the reference the instrument is tuned, as far as the estimator knows. */
  readonly tuning: Semitones;
  /** The note's estimated age at the moment it was decided. */
  readonly delay: Seconds;
  /** Whether it is sure that the present note, or silence, goes on. Not every estimator can tell. */
  readonly isSettled?: boolean;
  /** Whether it finds that a string has just been plucked, which it may do well before it can name the note. */
  readonly hearsPluck?: boolean;
  /** The difference function that it last computed. */
  readonly curve: DifferenceCurve;

  configure(settings: Settings): void;
  /** Takes the next hop, and returns what has happened in it, if anything. No note sounds while the gate is closed. */
  process(hop: Float32Array, isGateOpen: boolean): PlayingEvent | undefined;
  /** Ends the note, as when another estimator is chosen. */
  release(): void;
}

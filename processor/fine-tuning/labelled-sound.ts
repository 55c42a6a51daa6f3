import type { SureNote } from '../loss-and-targets/sure-notes';

/** Some of the player's playing, with the notes that a model is sure of. */
export interface LabelledSound {
  /** At the analysis rate, and at the level at which it reaches the tracker. */
  readonly sound: Float32Array;
  readonly notes: readonly SureNote[];
}

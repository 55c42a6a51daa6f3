// What every method of transcription is given, and what it gives back.
import type { Instrument } from '../../music/instrument';
import type { Note } from '../../music/note';
import type { Settings } from '../../music/parameters';
import type { Work } from '../../util/work';

export interface MethodOptions {
  readonly instrument: Instrument;
  readonly isPolyphonic: boolean;
  /** Its reference pitch is the recording's. */
  readonly settings: Settings;
}

/** A method that does not measure the velocity leaves it out, and it is taken from the peak of the attack. */
export type DetectedNote = Omit<Note, 'velocity'> & Partial<Pick<Note, 'velocity'>>;

export type Method = (samples: Float32Array, options: MethodOptions) => Work<DetectedNote[]>;

// What the look-ahead transcriber's passes work on.
import type { Settings } from '../../../music/parameters';
import type { Pitch, Probability, Seconds } from '../../../music/units';
import type { Posteriors } from '../../networks/look-ahead/posteriors';
import { FRAME_SECONDS } from '../../networks/look-ahead/shape';
import type { DetectedNote } from '../method';
import type { Pass } from '../passes';
import type { Onset } from './onsets';

export interface DecodedNote extends DetectedNote {
  /** The network's onset, and the first frame in which the note's own pitch is no longer held. A slide may follow. */
  readonly start: Onset;
  readonly end: number;
  /** If it is slid into, the frame in which its pitch is reached. */
  readonly arrival?: number;
}

export interface Decoding {
  readonly samples: Float32Array;
  readonly settings: Settings;
  readonly posteriors: Posteriors;
  /** What segmentation goes by: the probabilities of a pitch and of any onset in a frame, and a term for the log-odds of every onset. */
  readonly probabilityOf: (pitch: Pitch, frame: number) => Probability;
  readonly onsetTrack: Float32Array;
  readonly onsetBias: number;
  /** In order. There are none before segmentation. */
  readonly notes: readonly DecodedNote[];
}

export type DecodingPass = Pass<Decoding>;

/** What the first pass is given. */
export function startDecoding(samples: Float32Array, settings: Settings, posteriors: Posteriors): Decoding {
  const { plucked, slurred, slid } = posteriors;
  const onsetTrack = plucked.map((p, frame) => p + slurred[frame] + slid[frame]);
  const probabilityOf = posteriors.of.bind(posteriors);
  return { samples, settings, posteriors, probabilityOf, onsetTrack, onsetBias: 0, notes: [] };
}

/** The moment between a frame and the one before. */
export function timeOf(frame: number): Seconds {
  return Math.max(0, frame - 0.5) * FRAME_SECONDS;
}

/** Makes one note of each run in which `continues`, which is asked in order, says that a note carries on the last. */
export function joinedWhere(
  notes: readonly DecodedNote[],
  continues: (last: DecodedNote, note: DecodedNote) => boolean,
): DecodedNote[] {
  const joined: DecodedNote[] = [];
  for (const note of notes) {
    const last = joined.at(-1);
    const { offset, end, slideOff } = note;
    if (last && continues(last, note)) joined[joined.length - 1] = { ...last, offset, end, slideOff };
    else joined.push(note);
  }
  return joined;
}

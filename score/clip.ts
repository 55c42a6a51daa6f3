// Notes in the form that the audio thread and the synth play.
import type { Clip } from '../music/clip';
import { inOrder, type Note, pitchedNotes } from '../music/note';
import type { Seconds } from '../music/units';
import { articulationOf, type WriteOptions } from './files/write-options';
import { type Articulation, perform } from './performance';
import type { Piece } from './piece';
import { quantisedNotes } from './time/quantise';

/** `place` turns the take's seconds into the clip's positions. */
export function clipOf(notes: readonly Note[], place: (time: Seconds) => number, articulation: Articulation): Clip {
  const { keys, bends } = perform(
    inOrder(notes).map((note) => ({ note, place })),
    articulation,
  );
  return {
    onsets: Float64Array.from(keys, ({ from }) => from),
    offsets: Float64Array.from(keys, ({ until }) => until),
    pitches: Uint8Array.from(keys, ({ note }) => note.pitch),
    velocities: Uint8Array.from(keys, ({ note }) => note.velocity),
    bendPositions: Float64Array.from(bends, ({ at }) => at),
    bends: Float32Array.from(bends, ({ departure }) => departure),
  };
}

/** A piece in the seconds of its recording, with the settings that the synth needs to play its bends. */
export function synthPartOf(
  piece: Piece,
  options: WriteOptions,
): { clip: Clip; bends: { bend: number; bendRange?: number } } {
  const { quantize, withDeadNotes, bendRange } = options;
  const notes = quantize ? quantisedNotes(piece) : piece.notes;
  const articulation = articulationOf({ ...options, isLegato: false });
  return {
    clip: clipOf(withDeadNotes ? notes : pitchedNotes(notes), (time) => time, articulation),
    bends: bendRange ? { bend: 1, bendRange } : { bend: 0 },
  };
}

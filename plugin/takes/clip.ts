// Notes in the form that the audio thread plays.
import { bendCurveOf, inOrder, type Note } from '../../music/note';
import type { Seconds } from '../../music/units';
import type { Clip, HostClip } from '../../processor/live/messages';
import type { Placement } from '../../score/placement';
import { signaturesOf } from '../../score/time/bars';
import { barTicks, QUARTER } from '../../score/time/meter';
import { positionAt, steadyTempo } from '../../score/time/tempo-map';

/** `place` turns the take's seconds into the clip's positions. A bend is for a whole channel, so chords get none. */
export function clipOf(unordered: readonly Note[], place: (time: Seconds) => number): Clip {
  const notes = inOrder(unordered);
  const bends = notes.flatMap((note, i) => {
    const end = Math.min(note.offset, notes[i + 1]?.onset ?? Infinity);
    const points = bendCurveOf(note)
      .map(({ after, departure }) => ({ time: note.onset + after, departure }))
      .filter(({ time }) => time < end);
    return points.length > 0 ? [...points, { time: end, departure: 0 }] : [];
  });
  return {
    onsets: Float64Array.from(notes, ({ onset }) => place(onset)),
    offsets: Float64Array.from(notes, ({ offset }) => place(offset)),
    pitches: Uint8Array.from(notes, ({ pitch }) => pitch),
    velocities: Uint8Array.from(notes, ({ velocity }) => velocity),
    bendPositions: Float64Array.from(bends, ({ time }) => place(time)),
    bends: Float32Array.from(bends, ({ departure }) => departure),
  };
}

/** A take that was recorded to the host keeps the beats that it had then. For any other, the user's tempo comes first. */
export function hostClipOf(notes: readonly Note[], placement: Placement, projectBpm: number | null): HostClip {
  const { origin, bar, meters } = placement;
  const tempo = origin === 'host' || projectBpm === null ? placement.tempo : steadyTempo(projectBpm);
  return {
    clip: clipOf(notes, (time) => (tempo ? positionAt(tempo, time) : time)),
    isInSeconds: tempo === undefined,
    bar,
    signatures: (meters ? signaturesOf(meters) : []).map((line) => ({
      bar: line.bar,
      position: line.start / QUARTER,
      barLength: barTicks(line.meter) / QUARTER,
    })),
  };
}

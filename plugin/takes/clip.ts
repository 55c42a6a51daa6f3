// Notes in the form that the audio thread plays.
import type { TakeOptions } from '../../gui/ports';
import { inOrder, type Note } from '../../music/note';
import type { Seconds } from '../../music/units';
import type { Clip, HostClip } from '../../processor/live/messages';
import { type Articulation, perform } from '../../score/performance';
import type { Placement } from '../../score/placement';
import { signaturesOf } from '../../score/time/bars';
import { barTicks, QUARTER } from '../../score/time/meter';
import { positionAt, steadyTempo } from '../../score/time/tempo-map';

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

/** A take that was recorded to the host keeps the beats that it had then. For any other, the user's tempo comes first. */
export function hostClipOf(
  notes: readonly Note[],
  placement: Placement,
  { projectBpm, hostFirstBar }: Pick<TakeOptions, 'projectBpm' | 'hostFirstBar'>,
  articulation: Articulation,
): HostClip {
  const { origin, bar, meters } = placement;
  const tempo = origin === 'host' || projectBpm === null ? placement.tempo : steadyTempo(projectBpm);
  return {
    clip: clipOf(notes, (time) => (tempo ? positionAt(tempo, time) : time), articulation),
    isInSeconds: tempo === undefined,
    bar,
    // A recording's bar is already the host's own number.
    firstBar: origin === 'host' ? 0 : (hostFirstBar ?? undefined),
    signatures: (meters ? signaturesOf(meters) : []).map((line) => ({
      bar: line.bar,
      position: line.start / QUARTER,
      barLength: barTicks(line.meter) / QUARTER,
    })),
  };
}

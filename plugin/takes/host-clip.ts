import type { TakeOptions } from '../../gui/ports';
import type { Note } from '../../music/note';
import type { HostClip } from '../../processor/live/messages';
import { clipOf } from '../../score/clip';
import type { Articulation } from '../../score/performance';
import type { Placement } from '../../score/placement';
import { signaturesOf } from '../../score/time/bars';
import { barTicks, QUARTER } from '../../score/time/meter';
import { positionAt, steadyTempo } from '../../score/time/tempo-map';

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

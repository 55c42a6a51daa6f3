import type { TakeState } from '../../gui/ports';
import { SOURCE } from '../../music/parameters';
import { steadyTempo } from '../../score/time/tempo-map';
import type { Link } from '../link';
import type { Store } from '../store';
import { bendRangeOf, hostClipOf } from './clip';
import type { TakeDocument } from './take-document';

/** Keeps the audio thread's copy of the take up to date, so that it can play along with the host unaided. */
export function syncWithHost(link: Link, state: Store<TakeState>, document: TakeDocument): void {
  const sendClip = (): void => {
    const { draft } = document;
    const hostClip =
      draft &&
      hostClipOf(
        document.playedNotes(link.settings.value),
        draft.placement,
        state.value.options.projectBpm,
        bendRangeOf(link.settings.value),
      );
    link.order({ kind: 'hostClip', hostClip });
  };
  // The tempo at which a take is first played along fixes its beats, as dropping a clip into the project would.
  const fixBeats = (): void => {
    const clock = link.transport.value?.clock;
    const isUnplaced = document.draft && !document.draft.placement.tempo && state.value.options.projectBpm === null;
    if (isUnplaced && clock?.isPlaying && link.settings.value.source === SOURCE.take)
      document.rewrite((draft) => ({ ...draft, placement: { ...draft.placement, tempo: steadyTempo(clock.bpm) } }));
  };

  state.watch(({ piece, options }) => [piece, options.quantize, options.projectBpm], sendClip);
  link.settings.watch((settings) => [bendRangeOf(settings), settings.deadNotes], sendClip);
  state.watch(({ serial }) => [serial], fixBeats);
  link.settings.watch(({ source }) => [source], fixBeats);
  link.transport.subscribe(() => {
    const hostBpm = link.transport.value?.clock.bpm;
    if (hostBpm !== state.value.hostBpm) state.update({ hostBpm });
    fixBeats();
  });
}

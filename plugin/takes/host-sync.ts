import { computed, effect, type ReadonlySignal } from '@preact/signals-core';
import type { TakeOptions } from '../../gui/ports';
import { SOURCE } from '../../music/parameters';
import { steadyTempo } from '../../score/time/tempo-map';
import type { PluginNode } from '../plugin-node';
import { onChange } from '../signals';
import { hostClipOf } from './clip';
import type { PlayedTake } from './played-take';
import type { TakeDocument } from './take-document';

/** Keeps the audio thread's copy of the take up to date, so that it can play along with the host unaided. */
export function syncWithHost(
  node: PluginNode,
  options: ReadonlySignal<TakeOptions>,
  document: TakeDocument,
  played: PlayedTake,
): void {
  const projectBpm = computed(() => options.value.projectBpm);
  effect(() => {
    const hostClip =
      document.piece.value &&
      hostClipOf(played.notes.value, document.placement.value, projectBpm.value, played.bendRange.value);
    node.send({ kind: 'hostClip', hostClip });
  });

  // The tempo at which a take is first played along fixes its beats, as dropping a clip into the project would.
  const playsTake = computed(() => node.settings.value.source === SOURCE.take);
  onChange([document.serial, playsTake, node.transport], () => {
    const clock = node.transport.value?.clock;
    const isUnplaced = !document.placement.value.tempo && projectBpm.value === null;
    if (isUnplaced && clock?.isPlaying && playsTake.value) document.placeAt(steadyTempo(clock.bpm));
  });
}

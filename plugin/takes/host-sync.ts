import { computed, effect } from '@preact/signals-core';
import { SOURCE } from '../../music/parameters';
import { steadyTempo } from '../../score/time/tempo-map';
import type { PluginNode } from '../plugin-node';
import { onChange } from '../signals';
import { hostClipOf } from './host-clip';
import type { Options } from './options';
import type { PlayedTake } from './played-take';
import type { TakeDocument } from './take-document';

/** Keeps the audio thread's copy of the take up to date, so that it can play along with the host unaided. */
export function syncWithHost(node: PluginNode, options: Options, document: TakeDocument, played: PlayedTake): void {
  const projectBpm = computed(() => options.current.value.projectBpm);
  const hostFirstBar = computed(() => options.current.value.hostFirstBar);
  effect(() => {
    const choices = { projectBpm: projectBpm.value, hostFirstBar: hostFirstBar.value };
    const hostClip =
      document.piece.value &&
      hostClipOf(played.notes.value, document.placement.value, choices, played.articulation.value);
    node.send({ kind: 'hostClip', hostClip });
  });

  // A bar 0 proves how the host counts, and the project remembers it.
  onChange([node.transport], () => {
    if (hostFirstBar.value === null && node.transport.value?.clock.hasBarZero) options.change({ hostFirstBar: 0 });
  });

  // The tempo at which a take is first played along fixes its beats, as dropping a clip into the project would.
  const playsTake = computed(() => node.settings.value.source === SOURCE.take);
  onChange([document.serial, playsTake, node.transport], () => {
    const clock = node.transport.value?.clock;
    const isUnplaced = !document.placement.value.tempo && projectBpm.value === null;
    if (isUnplaced && clock?.isPlaying && playsTake.value) document.placeAt(steadyTempo(clock.bpm));
  });
}

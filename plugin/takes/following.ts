import { computed, effect, signal } from '@preact/signals-core';
import type { FollowingPort } from '../../gui/ports';
import type { Seconds } from '../../music/units';
import { indexed } from '../../processor/follow/sign-index';
import type { Following as Place } from '../../processor/live/messages';
import { clipOf } from '../../score/clip';
import type { PluginNode } from '../plugin-node';
import type { PlayedTake } from './played-take';
import type { TakeDocument } from './take-document';

/** Gives the audio thread what it needs to follow the track, and knows where in the take that is. */
export class Following implements FollowingPort {
  private readonly fingerprint = computed(() => this.document.draft.value?.fingerprint);
  private readonly place = signal<Place | undefined>(undefined);
  readonly isPossible = computed(() => this.fingerprint.value !== undefined);
  readonly isOn = computed(() => this.place.value?.isFollowing ?? false);

  constructor(
    private readonly node: PluginNode,
    private readonly document: TakeDocument,
    { notes, articulation }: PlayedTake,
  ) {
    node.reports.on('following', ({ following }) => (this.place.value = following));
    effect(() => node.send({ kind: 'fingerprint', index: this.fingerprint.value && indexed(this.fingerprint.value) }));
    effect(() => {
      const clip = this.isPossible.value ? clipOf(notes.value, (time) => time, articulation.value) : undefined;
      node.send({ kind: 'followedClip', clip });
    });
  }

  playhead(): Seconds | undefined {
    const place = this.place.peek();
    return place?.isFollowing ? place.position + place.speed * (this.node.context.currentTime - place.time) : undefined;
  }
}

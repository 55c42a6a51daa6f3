// What the parts of the plugin on the main thread need of its node.
import type { ReadonlySignal } from '@preact/signals-core';
import type { Settings } from '../music/parameters';
import type { Seconds } from '../music/units';
import type { HostClock } from '../processor/live/host-clock';
import type { Command } from '../processor/live/messages';
import type { Meter } from '../score/time/meter';
import type { Notices } from './notices';
import type { Questions } from './questions';
import type { Reports } from './reports';

/** The host's transport, as of its last event. */
export interface HostTransport {
  readonly clock: HostClock;
  readonly meter: Meter;
  readonly time: Seconds;
  /** True for a start, a stop or a seek; false for a change of tempo or time signature. */
  readonly hasJumped: boolean;
}

export interface PluginNode extends AudioNode {
  readonly instanceId: string;
  readonly settings: ReadonlySignal<Settings>;
  readonly transport: ReadonlySignal<HostTransport | undefined>;
  readonly reports: Pick<Reports, 'on'>;
  readonly notices: Notices;
  readonly questions: Questions;
  /** Fires when the node is destroyed. */
  readonly lifetime: AbortSignal;
  /** A round trip to the audio thread, so it also waits until earlier messages have arrived. */
  getCompensationDelay(): Promise<number>;
  send(command: Command): void;
  change(settings: Partial<Settings>): void;
}

/** A host exports by cloning its plugins into such a context. Nobody is listening to a clone, or looking at it. */
export function isOffline(context: BaseAudioContext): context is OfflineAudioContext {
  return 'startRendering' in context;
}

/** A host may leave its context suspended until the user does something. */
export function wake(context: BaseAudioContext): void {
  if (context instanceof AudioContext && context.state === 'suspended') void context.resume();
}

// What the parts of the plugin on the main thread need of its node.
import type { WamTransportData } from '@webaudiomodules/api';
import type { Settings } from '../music/parameters';
import type { Seconds } from '../music/units';
import type { Order, Report } from '../processor/live/messages';
import type { Store } from './store';

/** The node's second input, which is mixed into its output and not tracked. */
export const PLAYBACK_INPUT = 1;

export interface SentMessage {
  readonly bytes: readonly number[];
  readonly time: Seconds;
  readonly latency?: Seconds;
}

export interface Link extends AudioNode {
  readonly settings: Store<Settings>;
  readonly notice: Store<string>;
  /** The latest of each. */
  readonly sent: Store<SentMessage | undefined>;
  readonly report: Store<Report>;
  readonly transport: Store<WamTransportData | undefined>;
  /** Fires when the node is destroyed. */
  readonly lifetime: AbortSignal;
  order(order: Order): void;
  change(settings: Partial<Settings>): void;
}

export function outputLatencyOf(context: BaseAudioContext): Seconds {
  const { baseLatency = 0, outputLatency = 0 } = context as Partial<AudioContext>;
  return baseLatency + outputLatency;
}

/** A host may leave its context suspended until the user does something. */
export function wake(context: BaseAudioContext): void {
  if (context instanceof AudioContext && context.state === 'suspended') void context.resume();
}

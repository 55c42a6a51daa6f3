// What the plugin's node and its processor say to each other, beside the messages of WAM itself.
import type { Seconds } from '../../music/units';

/** Notes to play: for each event its time from `start`, its pitch, and its velocity or 0 for a release. */
export interface Sequence {
  readonly events: Float64Array;
  readonly start: Seconds;
  /** After this long it begins again; infinite for no loop. */
  readonly period: Seconds;
  readonly isAudible: boolean;
}

/** Times are those of the audio context. */
export type Order =
  | { readonly kind: 'release' | 'panic' | 'announce' | 'stopRecording' }
  | { readonly kind: 'watch'; readonly isWatched: boolean }
  | { readonly kind: 'record'; readonly from: Seconds }
  | { readonly kind: 'play'; readonly sequence: Sequence | undefined };

export interface Report {
  /** Beside a `wam-midi` note-on from the bass: the time from its attack to the end of its block. */
  readonly latency?: Seconds;
  readonly feed?: Float32Array;
  readonly recorded?: { readonly samples: Float32Array; length: number; isLast: boolean };
}

/** Where each reading lies in the feed. The difference function follows them. */
export const FEED = {
  peak: 0,
  level: 1,
  isGateOpen: 2,
  pitch: 3,
  finePitch: 4,
  period: 5,
  depth: 6,
  curveLength: 7,
  curve: 8,
};

/** Posting copies a report, so the sender may use it again. */
export interface Reporter {
  postMessage(report: Report): void;
}

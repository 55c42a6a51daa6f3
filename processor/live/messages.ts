// What the plugin's node and its processor say to each other: commands one way, and reports the other.
// Each has a `kind`, which tells it from the messages of WAM itself on the same port.
import type { Clip } from '../../music/clip';
import type { Decibels, Pitch, Quarters, Samples, Seconds } from '../../music/units';
import type { SignIndex } from '../follow/sign-index';
import type { Transport } from './host-clock';

/** The node's inputs. Only the bass is tracked; the others are mixed into the output. */
export const INPUT = { bass: 0, playback: 1, wamSynth: 2 };

/** What the editor plays. The clip is in seconds from `start`. */
export interface Preview {
  readonly clip: Clip;
  readonly start: Seconds;
  /** After this long it begins again; infinite for no loop. */
  readonly period: Seconds;
  readonly isAudible: boolean;
  /** Added to the synth's own. */
  readonly level?: Decibels;
  /** That of the take's audio, which the synth hears in full. */
  readonly audioLevel?: Decibels;
}

/** The take as it plays along with the host. The clip is in quarter notes from the host's `bar`, once a tempo is known. */
export interface HostClip {
  readonly clip: Clip;
  readonly isInSeconds: boolean;
  readonly bar: number;
  /** The host's number for the bar that `bar` is counted from. Without it, that is guessed. */
  readonly firstBar?: number;
  /** The host's time signatures as they were recorded, counted from `bar`. */
  readonly signatures: readonly { readonly bar: number; readonly position: Quarters; readonly barLength: Quarters }[];
}

/** Where the processor of the WAM synth is found. It has a group of its own, which the host knows nothing of. */
export interface SynthAddress {
  readonly groupId: string;
  readonly groupKey: string;
  readonly instanceId: string;
  /** It takes its MIDI on the main thread, for which an offline render must be paused. */
  readonly isPaced: boolean;
}

/** Times are those of the audio context. */
export type EngineCommand =
  | { readonly kind: 'release' | 'panic' | 'announce' | 'record' | 'stopRecording' | 'listen' | 'stopListening' }
  | { readonly kind: 'weights'; readonly weights: Int16Array | undefined }
  | { readonly kind: 'watch'; readonly isWatched: boolean }
  | { readonly kind: 'preview'; readonly preview: Preview | undefined }
  | { readonly kind: 'audition'; readonly pitch: Pitch; readonly velocity: number; readonly length: Seconds }
  | { readonly kind: 'hostClip'; readonly hostClip: HostClip | undefined }
  /** What the take's audio is recognised by, and the notes that are then played, in its own seconds. */
  | { readonly kind: 'fingerprint'; readonly index: SignIndex | undefined }
  | { readonly kind: 'followedClip'; readonly clip: Clip | undefined };

/** With no address, the built-in synth plays again. */
export type Command = EngineCommand | { readonly kind: 'wamSynth'; readonly address: SynthAddress | undefined };

export interface TimedTransport extends Transport {
  readonly time: Seconds;
}

/** A piece of the input. `startedAt` is the time of the first sample of the first piece. */
export interface CapturedPiece {
  readonly samples: Float32Array;
  length: number;
  startedAt: Seconds;
  isLast: boolean;
}

/** While the input is the take's audio: its `position` in the take at that `time`. */
export interface Following {
  isFollowing: boolean;
  position: Seconds;
  speed: number;
  time: Seconds;
}

export type Report =
  /** A message that was sent. A note-on from the bass, or from a take that follows it, has the `latency` from its attack. */
  | {
      readonly kind: 'midi';
      readonly bytes: [number, number, number];
      readonly time: Seconds;
      readonly latency?: Seconds;
    }
  | { readonly kind: 'following'; readonly following: Following }
  | { readonly kind: 'feed'; readonly values: Float32Array }
  /** The input, for a take. */
  | { readonly kind: 'recorded'; readonly piece: CapturedPiece }
  /** The input, to learn the bass from. */
  | { readonly kind: 'heard'; readonly piece: CapturedPiece }
  | { readonly kind: 'transport'; readonly transport: TimedTransport }
  /** After each block, for a synth that `isPaced`: from the block's end, no note is expected for `duration`. */
  | { readonly kind: 'rest'; readonly frame: Samples; readonly duration: Seconds }
  /** The WAM synth has thrown, and the built-in one has taken over. */
  | { readonly kind: 'synthFault'; readonly cause: string };

export type ReportOf<Kind extends Report['kind']> = Extract<Report, { kind: Kind }>;

/** Whether a message on the port is one of Lowdown's own. */
export function isTagged<Own extends Command | Report>(message: Own | { kind?: undefined }): message is Own {
  return message.kind !== undefined;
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
  outputPeak: 7,
  curveLength: 8,
  curve: 9,
};

/** Posting copies a report, so the sender may use it again. */
export interface Reporter {
  postMessage(report: Report): void;
}

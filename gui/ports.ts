// All that the GUI knows of the plugin. Each fact is a signal that only its owner writes.
import type { ReadonlySignal } from '@preact/signals-core';
import type { EstimatorName, Instrument, InstrumentName } from '../music/instrument';
import type { LearnedBass, TrackingFigures } from '../music/learned-bass';
import type { Note } from '../music/note';
import type { Settings } from '../music/parameters';
import type { Salience } from '../music/salience';
import type { Preset } from '../music/sounds';
import type { Hertz, Milliseconds, Pitch, Samples, Seconds } from '../music/units';
import type { Change } from '../score/edits';
import type { Format, FormatName } from '../score/files/formats';
import type { Remedy } from '../score/files/missing-notes';
import type { Piece } from '../score/piece';
import type { Placement } from '../score/placement';
import type { Revision } from '../score/revision';
import type { Mending } from '../score/riffs/mending';
import type { Meter } from '../score/time/meter';

/** What a notice is about. It is withdrawn when its topic next goes well. */
export type Topic =
  | 'state'
  | 'file'
  | 'recording'
  | 'busy'
  | 'transcription'
  | 'storage'
  | 'playback'
  | 'export'
  | 'score'
  | 'salience'
  | 'doubts'
  | 'gate'
  | 'bass'
  | 'synth'
  | 'preset'
  | `field ${string}`;

/** What the user can do about a notice. */
export interface NoticeAction {
  readonly label: string;
  run(): void;
}

export interface NoticePort {
  /** What the user should know; empty for nothing. */
  readonly text: ReadonlySignal<string>;
  readonly action: ReadonlySignal<NoticeAction | undefined>;
  post(topic: Topic, text: string, action?: NoticeAction): void;
  withdraw(topic: Topic): void;
  dismiss(): void;
}

/** The tracker's readings. Levels are amplitudes. */
export interface Reading {
  readonly peak: number;
  readonly level: number;
  /** That of all that the plugin puts out. */
  readonly outputPeak: number;
  readonly isGateOpen: boolean;
  /** Each is `NO_PITCH` while there is none. */
  readonly pitch: Pitch;
  readonly finePitch: Pitch;
  /** The difference function by lag, at `rate`, and the dip that was chosen in it. */
  readonly curve: Float32Array;
  readonly rate: Hertz;
  readonly period: Samples;
  readonly depth: number;
}

/** A note for an attack in the input, in the audio context's time. Its offset is infinite while it sounds. */
export interface SentNote extends Note {
  readonly latency: Seconds;
  /** It is the followed take's, and not the tracker's. */
  readonly isFollowed: boolean;
}

export interface LivePort {
  readonly settings: ReadonlySignal<Settings>;
  readonly notes: ReadonlySignal<readonly SentNote[]>;
  /** The tracker reports only while this is watched. */
  readonly reading: ReadonlySignal<Reading | undefined>;
  change(settings: Partial<Settings>): void;
  now(): Seconds;
  /** What the audio device adds on the way out, where that can be known. */
  deviceLatency(): Seconds | undefined;
  panic(): void;
  /** Listens to two seconds of silence, and sets the gate above it. */
  learnGate(): Promise<void>;
}

export interface BassState {
  readonly bass?: LearnedBass;
  /** It is `waiting` for the first note, and `updating` a bass that was learned with another network. */
  readonly activity: 'idle' | 'waiting' | 'listening' | 'learning' | 'updating';
  /** From 0 to 1. */
  readonly progress: number;
  /** The last try, if it did no better than what was in use. */
  readonly rejected?: { readonly before: TrackingFigures; readonly after: TrackingFigures };
}

export interface KeptBass {
  readonly bass: LearnedBass;
  /** In milliseconds since 1970. */
  readonly learnedAt: number;
}

export interface BassPort {
  readonly state: ReadonlySignal<BassState>;
  /** The other basses that this browser keeps, the latest first. */
  readonly others: ReadonlySignal<readonly KeptBass[]>;
  choose(bass: LearnedBass): Promise<void>;
  /** Listens to the input, or takes the open take's audio, and tunes the tracker to it. */
  learn(source: 'input' | 'take'): Promise<void>;
  cancel(): void;
  change(changes: Partial<Pick<LearnedBass, 'name' | 'isOn'>>): void;
  remove(): Promise<void>;
  open(file: File): Promise<void>;
  file(): File | undefined;
}

export interface MidiOutState {
  /** Missing until access has been given. */
  readonly ports?: readonly { readonly id: string; readonly name: string }[];
  readonly chosen: string;
  readonly problem: string;
}

export interface MidiOutPort {
  readonly state: ReadonlySignal<MidiOutState>;
  enable(): Promise<void>;
  /** The empty id is no port. */
  choose(id: string): void;
}

export interface SynthChoice {
  readonly name: string;
  readonly url: string;
}

export interface SynthState extends SynthChoice {
  /** A synth is `blocked` until this user has allowed its code to run. Unless it is `ready`, the built-in one plays. */
  readonly status: 'empty' | 'blocked' | 'loading' | 'ready' | 'failed';
  readonly problem: string;
  /** One that the user has chosen, and that is still loading, or has a `problem`. The slot stays as it is meanwhile. */
  readonly candidate?: { readonly url: string; readonly problem: string };
  readonly choices: readonly SynthChoice[];
  readonly isListing: boolean;
}

export interface SynthPort {
  readonly state: ReadonlySignal<SynthState>;
  /** Loads the synth at this URL, and allows it. The URL of a plugin library adds its synths to the choices. */
  choose(url: string): Promise<void>;
  /** Gives up the candidate. */
  withdraw(): void;
  remove(): Promise<void>;
  /** Withdraws the permission for the synth in the slot. */
  forget(): Promise<void>;
  /** Looks for choices in the plugin library that Lowdown is served with. */
  list(): Promise<void>;
  createGui(): Promise<{ element: Element; destroy: () => void } | undefined>;
}

/** The presets of the built-in synth. */
export interface PresetPort {
  /** The user's, by name. They are read from the browser when they begin to be watched. */
  readonly own: ReadonlySignal<readonly Preset[]>;
  /** The preset that the sound is, or that it was edited from, if that is known. */
  readonly current: ReadonlySignal<{ readonly preset: Preset | undefined; readonly isEdited: boolean }>;
  /** The last sound that was in no preset when another took its place. */
  readonly leftBehind: ReadonlySignal<Preset | undefined>;
  choose(preset: Preset): void;
  step(direction: 1 | -1): void;
  /** Keeps the present sound, and resolves with whether it did. */
  save(name: string): Promise<boolean>;
  remove(preset: Preset): Promise<void>;
  open(file: File): Promise<void>;
  /** The present sound or all of the user's, as they choose. */
  file(): Promise<File | undefined>;
}

/** What the score shows. */
export type Staves = 'both' | 'staff' | 'tab';

export interface TakeOptions {
  readonly instrument: InstrumentName | Instrument;
  readonly estimator: EstimatorName | 'best';
  readonly polyphonic: boolean;
  /** The audio is a whole song, in which the bass is to be found. */
  readonly mix: boolean;
  /** Estimate the recording's tuning, in place of the reference pitch. */
  readonly findsTuning: boolean;
  /** For the metronome. */
  readonly bpm: number;
  readonly meter: Meter;
  readonly metronome: boolean;
  readonly countIn: boolean;
  readonly followsHost: boolean;
  /** Play and export the written timing. */
  readonly quantize: boolean;
  /** What playback lets be heard: from 0, only the audio, to 1, only the notes. */
  readonly balance: number;
  /** The share of the take's own speed at which it is played back. */
  readonly speed: number;
  readonly staves: Staves;
  /** How late the input reaches the plugin. */
  readonly recordingOffset: Milliseconds;
  /** A capture that began with the sound ends after this much digital silence; 0 for never. */
  readonly endsAfter: Seconds;
  /** The tempo of the project that the clip is for, where the user has given it. */
  readonly projectBpm: number | null;
  /** The General MIDI sound of exports, where it is not the instrument's own. */
  readonly program: number | null;
  /** The number that the host's transport gives the song's first bar, where that is known. */
  readonly hostFirstBar: 0 | 1 | null;
}

/** Both modes follow the host's transport if there is one. Without it, a capture begins with the sound. */
export type RecordingMode = 'capture' | 'metronome';

/** Where the take's audio is kept. It is `unkept` if it is open but stored nowhere, and `gone` if it was not found. */
export type AudioStatus = 'none' | 'saving' | 'loading' | 'host' | 'browser' | 'unkept' | 'gone';

/** Beside the score formats: the take's own audio, and the notes in the form that WAM Studio's timeline takes. */
export type ReadyExport = Format | 'wav' | 'noteList';

export interface PlaybackRange {
  readonly from: Seconds;
  readonly until: Seconds;
  readonly isLooped: boolean;
}

export interface Question {
  readonly text: string;
  readonly choices: readonly string[];
  /** With no index, it is cancelled. */
  answer(index?: number): void;
}

export interface Waveform {
  readonly peaks: Float32Array;
  readonly step: Seconds;
}

/** The task in hand. */
export type TaskState =
  | { readonly kind: 'idle' }
  | { readonly kind: 'armed'; readonly waitsFor: 'host' | 'sound' }
  /**
   * The take begins `from` then, in the audio context's time, and a count-in comes before. In a capture that began with
   * the sound, `silentFor` is the whole seconds for which there has been none.
   */
  | { readonly kind: 'recording'; readonly from: Seconds; readonly silentFor: Seconds }
  /** The progress runs from 0 to 1. */
  | { readonly kind: 'reading' | 'transcribing' | 'rendering'; readonly progress: number };

export interface TaskPort {
  readonly state: ReadonlySignal<TaskState>;
  /** It changes less often than the state. */
  readonly kind: ReadonlySignal<TaskState['kind']>;
  /** Whether it is armed or recording. */
  readonly isRecording: ReadonlySignal<boolean>;
  /** Ends a recording, which is kept, or cancels any other task. */
  stop(): void;
}

export interface DocumentPort {
  /** Changes whenever another take replaces this one. */
  readonly serial: ReadonlySignal<number>;
  /** With the user's edits. */
  readonly piece: ReadonlySignal<Piece | undefined>;
  readonly placement: ReadonlySignal<Placement>;
  readonly waveform: ReadonlySignal<Waveform | undefined>;
  readonly isRecorded: ReadonlySignal<boolean>;
  /** Its audio was transcribed as a lone bass, and sounds like a song. */
  readonly soundsLikeMix: ReadonlySignal<boolean>;
  /** The notes that the user deleted or changed, and that the present transcription lacks. */
  readonly unmatchedEdits: ReadonlySignal<readonly Note[]>;
  forgetUnmatchedEdits(): void;
  /** Returns the notes that it has added, with their ids. */
  edit(change: Change): readonly Note[];
  revise(revision: Revision): void;
}

export interface HistoryPort {
  readonly canUndo: ReadonlySignal<boolean>;
  readonly canRedo: ReadonlySignal<boolean>;
  undo(): void;
  redo(): void;
}

export interface SelectionPort {
  /** In order. */
  readonly notes: ReadonlySignal<readonly Note[]>;
  select(notes: readonly Note[]): void;
}

export interface HearingPort {
  /** It is worked out while it is watched, and is missing until then, and for a take with no audio. */
  readonly salience: ReadonlySignal<Salience | undefined>;
  /** Notes that may be missing from the take, in order. */
  readonly missed: ReadonlySignal<readonly Note[]>;
  dismiss(missed: Note): void;
}

/** What playback makes of the take's audio: all of it, its low end, or that an octave up. */
export type Focus = 'all' | 'low' | 'octave';

export interface PlaybackPort {
  readonly focus: ReadonlySignal<Focus>;
  setFocus(focus: Focus): void;
  /** What is being played, if anything is. */
  readonly range: ReadonlySignal<PlaybackRange | undefined>;
  play(range: PlaybackRange): Promise<void>;
  stop(): void;
  playhead(): Seconds | undefined;
  /** Sounds a note on the synth, and sends no MIDI. */
  audition(note: Note): void;
}

/** The take as it plays along with its own audio on the track. */
export interface FollowingPort {
  /** Whether the take has a fingerprint. */
  readonly isPossible: ReadonlySignal<boolean>;
  /** Whether it is what sounds now. */
  readonly isOn: ReadonlySignal<boolean>;
  playhead(): Seconds | undefined;
}

/** The score that the take is compared with. */
export interface ReferencePort {
  /** With the name of its file. */
  readonly score: ReadonlySignal<{ readonly piece: Piece; readonly name: string } | undefined>;
  open(file: File): Promise<void>;
  close(): void;
}

export interface StoragePort {
  readonly status: ReadonlySignal<AudioStatus>;
}

/** A take that this browser keeps. It has no `noteCount` if only its audio is there, and no `audioBytes` if that is not. */
export interface RecentTake {
  readonly key: string;
  readonly name: string;
  /** In milliseconds since 1970. */
  readonly changedAt: number;
  readonly duration?: Seconds;
  readonly noteCount?: number;
  readonly editCount: number;
  readonly audioBytes?: number;
}

export interface RecentPort {
  /** The latest first. It is read from the browser when it begins to be watched, and is missing until then. */
  readonly list: ReadonlySignal<
    { readonly takes: readonly RecentTake[]; readonly audioBytes: number; readonly problem?: string } | undefined
  >;
  readonly openKey: ReadonlySignal<string | undefined>;
}

export interface ExportPort {
  /** At once, as the start of a drag needs it. */
  readyFile(format: ReadyExport): File | undefined;
  file(format: FormatName | ReadyExport): Promise<File | undefined>;
  /** The take as the built-in synth plays it, once that is rendered, and until the take or the sound changes. */
  readonly synthFile: ReadonlySignal<File | undefined>;
  renderSynth(): Promise<File | undefined>;
  /** The notes that such a file lacks, if any. */
  missingFrom(format: FormatName): { text: string; remedy?: Remedy } | undefined;
}

export interface TakePort {
  readonly options: ReadonlySignal<TakeOptions>;
  /** Missing until the host has sent its transport. */
  readonly hostBpm: ReadonlySignal<number | undefined>;
  /** The bar at which the take begins, as a musician counts: from 1. */
  readonly startBar: ReadonlySignal<number>;
  readonly document: DocumentPort;
  readonly history: HistoryPort;
  readonly selection: SelectionPort;
  readonly hearing: HearingPort;
  /** What would make the latest edits in the repeats of their bar too. */
  readonly mending: ReadonlySignal<Mending | undefined>;
  readonly playback: PlaybackPort;
  readonly following: FollowingPort;
  readonly task: TaskPort;
  readonly reference: ReferencePort;
  readonly storage: StoragePort;
  readonly recent: RecentPort;
  readonly exports: ExportPort;
  configure(options: Partial<TakeOptions>): void;
  record(mode: RecordingMode): Promise<void>;
  /** Audio, a score, a saved state, an instrument profile, a learned bass or presets. */
  open(file: File): Promise<void>;
  /** Lets the user choose among the host's own audio files, where it offers that. */
  readonly openFromHost?: () => void;
  openRecent(key: string): Promise<void>;
  deleteRecent(take: RecentTake): Promise<void>;
  /** Gives a take whose audio is gone that of a file, and keeps its notes. */
  locateAudio(file: File): Promise<void>;
  /** Deletes audio from this browser's storage: the open take's, or that of every project. */
  freeAudio(what: 'this' | 'all'): Promise<void>;
}

export interface Ports {
  readonly notices: NoticePort;
  readonly question: ReadonlySignal<Question | undefined>;
  readonly live: LivePort;
  readonly bass: BassPort;
  readonly midiOut: MidiOutPort;
  readonly take: TakePort;
  readonly synth: SynthPort;
  readonly presets: PresetPort;
  /** The bytes of state that this project's Lowdowns hold together. */
  readonly stateSize: ReadonlySignal<number>;
}

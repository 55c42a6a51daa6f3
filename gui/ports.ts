// All that the GUI knows of the plugin.
import type { EstimatorName, Instrument, InstrumentName } from '../music/instrument';
import type { LearnedBass, TrackingFigures } from '../music/learned-bass';
import type { Note } from '../music/note';
import type { Settings } from '../music/parameters';
import type { Hertz, Milliseconds, Pitch, Samples, Seconds } from '../music/units';
import type { Change } from '../score/edits';
import type { Piece } from '../score/piece';
import type { Placement } from '../score/placement';
import type { Revision } from '../score/revision';
import type { Meter } from '../score/time/meter';

export interface Watchable<Value> {
  readonly value: Value;
  /** Returns a function that unsubscribes. */
  subscribe(listener: () => void): () => void;
}

/** The tracker's readings. Levels are amplitudes. */
export interface Reading {
  readonly peak: number;
  readonly level: number;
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

/** A note from the bass, in the audio context's time. Its offset is infinite while it sounds. */
export interface SentNote extends Note {
  readonly latency: Seconds;
}

export interface LivePort {
  readonly settings: Watchable<Settings>;
  readonly notes: Watchable<readonly SentNote[]>;
  /** The tracker reports only while this has subscribers. */
  readonly reading: Watchable<Reading | undefined>;
  /** Something that the user should know; empty for nothing. */
  readonly notice: Watchable<string>;
  change(settings: Partial<Settings>): void;
  notify(notice: string): void;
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

export interface BassPort {
  readonly state: Watchable<BassState>;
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
  readonly state: Watchable<MidiOutState>;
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
  readonly choices: readonly SynthChoice[];
  readonly isListing: boolean;
}

export interface SynthPort {
  readonly state: Watchable<SynthState>;
  /** Allows the synth at this URL, and loads it. The URL of a plugin library adds its synths to the choices. */
  choose(url: string): Promise<void>;
  remove(): Promise<void>;
  /** Withdraws the permission for the synth in the slot. */
  forget(): Promise<void>;
  /** Looks for choices in the plugin library that Lowdown is served with. */
  list(): Promise<void>;
  createGui(): Promise<{ element: Element; destroy: () => void } | undefined>;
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
}

/** Both modes follow the host's transport if there is one. Without it, a capture begins with the sound. */
export type RecordingMode = 'capture' | 'metronome';

/** Where the take's audio is kept. It is `unkept` if it is open but stored nowhere, and `gone` if it was not found. */
export type AudioStatus = 'none' | 'saving' | 'loading' | 'host' | 'browser' | 'unkept' | 'gone';

export type ExportFormat = 'midi' | 'musicxml' | 'tab' | 'wav' | 'noteList';

export interface Playback {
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

export interface TakeState {
  readonly options: TakeOptions;
  readonly activity: 'idle' | 'waiting' | 'recording' | 'reading' | 'transcribing';
  /** From 0 to 1, while reading or transcribing. */
  readonly progress: number;
  /** When the recording begins, in the audio context's time; a count-in comes before. */
  readonly recordsFrom: Seconds;
  readonly waitsFor: 'host' | 'sound';
  /** In a capture that began with the sound, the whole seconds for which there has been none. */
  readonly silentFor: Seconds;
  /** Missing until the host has sent its transport. */
  readonly hostBpm?: number;
  /** Changes whenever another take replaces this one. */
  readonly serial: number;
  readonly piece?: Piece;
  readonly placement: Placement;
  readonly waveform?: Waveform;
  readonly audioStatus: AudioStatus;
  /** What this browser holds for all projects, when last measured. */
  readonly storedAudio?: { readonly count: number; readonly bytes: number };
  readonly isRecorded: boolean;
  /** Its audio was transcribed as a lone bass, and sounds like a song. */
  readonly soundsLikeMix?: boolean;
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  readonly reference?: Piece;
  readonly playback?: Playback;
  readonly question?: Question;
}

export interface TakePort {
  readonly state: Watchable<TakeState>;
  configure(options: Partial<TakeOptions>): void;
  record(mode: RecordingMode): Promise<void>;
  /** Ends a recording, or cancels whatever else is going on. */
  stop(): void;
  /** Audio, MIDI, MusicXML, Guitar Pro, a saved state, an instrument profile or a learned bass. */
  open(file: File): Promise<void>;
  /** With no file, the reference is closed. */
  openReference(file?: File): Promise<void>;
  edit(change: Change): void;
  revise(revision: Revision): void;
  undo(): void;
  redo(): void;
  /** With no argument, playback stops. */
  play(playback?: Playback): Promise<void>;
  /** Where playback has got to. */
  playhead(): Seconds | undefined;
  /** Sounds a note on the synth, and sends no MIDI. */
  audition(note: Note): void;
  fileOf(format: ExportFormat): File | undefined;
  /** Its writer must first be loaded. */
  guitarProFile(): Promise<File | undefined>;
  /** Gives a take whose audio is gone that of a file, and keeps its notes. */
  locateAudio(file: File): Promise<void>;
  measureStoredAudio(): Promise<void>;
  /** Deletes audio from this browser's storage: the open take's, or that of every project. */
  freeAudio(what: 'this' | 'all'): Promise<void>;
}

export interface Ports {
  readonly live: LivePort;
  readonly bass: BassPort;
  readonly midiOut: MidiOutPort;
  readonly take: TakePort;
  readonly synth: SynthPort;
  /** The bytes of state that this project's Lowdowns hold together. */
  readonly stateSize: Watchable<number>;
}

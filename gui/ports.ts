// All that the GUI knows of the plugin.
import type { EstimatorName, Instrument, InstrumentName } from '../music/instrument';
import type { Note } from '../music/note';
import type { Settings } from '../music/parameters';
import type { Hertz, Pitch, Samples, Seconds } from '../music/units';
import type { Change } from '../score/edits';
import type { Key } from '../score/notation/key';
import type { Piece } from '../score/piece';
import type { Meter } from '../score/time/meter';
import type { Grid } from '../score/time/quantise';

export interface Watchable<Value> {
  readonly value: Value;
  /** Returns the way to stop. */
  subscribe(listener: () => void): () => void;
}

/** What the tracker hears. Levels are amplitudes. */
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
  /** What the audio device adds on the way out. */
  deviceLatency(): Seconds;
  panic(): void;
  /** Listens to two seconds of silence, and sets the gate above it. */
  learnGate(): Promise<void>;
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

export interface TakeOptions {
  readonly instrument: InstrumentName | Instrument;
  readonly estimator: EstimatorName | 'best';
  readonly polyphonic: boolean;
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
}

export interface Playback {
  readonly from: Seconds;
  readonly until: Seconds;
  readonly isLooped: boolean;
  readonly listen: 'audio' | 'notes' | 'both';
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
  readonly hostBpm?: number;
  /** Changes whenever another take replaces this one. */
  readonly serial: number;
  readonly piece?: Piece;
  readonly waveform?: Waveform;
  readonly isRecorded: boolean;
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  readonly reference?: Piece;
  readonly playback?: Playback;
  readonly question?: Question;
}

/** What can be said of a take as a whole. `'auto'` has it estimated again. */
export interface Revision {
  readonly title?: string;
  readonly bpm?: number | 'auto';
  readonly downbeat?: Seconds;
  readonly meter?: Meter;
  readonly key?: Key | 'auto';
  readonly grid?: Grid;
}

export interface TakePort {
  readonly state: Watchable<TakeState>;
  configure(options: Partial<TakeOptions>): void;
  record(): Promise<void>;
  /** Ends a recording, or cancels whatever else is going on. */
  stop(): void;
  /** Audio, MIDI, MusicXML or an instrument profile. */
  open(file: File): Promise<void>;
  /** With no file, the reference is closed. */
  openReference(file?: File): Promise<void>;
  edit(change: Change): void;
  revise(revision: Revision): void;
  undo(): void;
  redo(): void;
  /** With nothing to play, it stops. */
  play(playback?: Playback): Promise<void>;
  /** Where playback has got to. */
  playhead(): Seconds | undefined;
  fileOf(format: 'midi' | 'musicxml' | 'wav'): File | undefined;
}

export interface Ports {
  readonly live: LivePort;
  readonly midiOut: MidiOutPort;
  readonly take: TakePort;
}

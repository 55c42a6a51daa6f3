// The plugin's state as a host stores it. docs/state.md describes the format.
import type { TakeOptions } from '../gui/ports';
import { ESTIMATOR_NAMES, type Instrument, type InstrumentName, INSTRUMENTS } from '../music/instrument';
import { type LearnedBass, learnedBassFrom } from '../music/learned-bass';
import { LARGEST_RECORDING_OFFSET, LONGEST_TAKE } from '../music/limits';
import { constrain, defaultSettings, isParameterId, type Settings } from '../music/parameters';
import type { Draft } from '../score/draft';
import { type Attempt, collectingProblems, draftFrom, meterFrom, STATE_VERSION } from '../score/stored/draft-reader';
import { storedDraft } from '../score/stored/draft-writer';
import { packInstrument, unpackInstrument } from '../score/stored/packed-instrument';
import { COMMON_TIME } from '../score/time/meter';
import { FASTEST_BPM, SLOWEST_BPM } from '../score/time/tempo-map';
import { Field } from '../util/field';
import { isWebUrl } from './synth/allowed';

const SLOWEST_SPEED = 0.4;

export const DEFAULT_TAKE_OPTIONS: TakeOptions = {
  instrument: 'bass',
  estimator: 'best',
  polyphonic: false,
  mix: false,
  findsTuning: true,
  bpm: 100,
  meter: COMMON_TIME,
  metronome: true,
  countIn: true,
  followsHost: true,
  quantize: false,
  balance: 0.5,
  speed: 1,
  staves: 'both',
  recordingOffset: 0,
  endsAfter: 10,
  projectBpm: null,
  program: null,
};

export interface StoredSynth {
  readonly url: string;
  readonly name: string;
  /** The synth's own, of which Lowdown knows nothing. */
  readonly state?: unknown;
}

export interface AudioReference {
  readonly place: 'host' | 'browser';
  /** The URI of the host's asset, or the key in the browser's storage. */
  readonly key: string;
  readonly name: string;
  readonly isRecorded: boolean;
}

export interface State {
  readonly settings: Partial<Settings>;
  /** The id of the Web MIDI port. */
  readonly midiOutput?: string;
  readonly takeOptions: Partial<TakeOptions>;
  /** `null` is no take, where `undefined` leaves the present one. */
  readonly take?: Draft | null;
  /** Where the take's audio is stored. */
  readonly audio?: AudioReference;
  /** `null` is the built-in synth. */
  readonly synth?: StoredSynth | null;
  /** `null` is none. */
  readonly learnedBass?: LearnedBass | null;
}

const OPTION_READERS: { [Name in keyof TakeOptions]: (field: Field) => TakeOptions[Name] } = {
  instrument: (field) =>
    typeof field.value === 'string'
      ? field.oneOf(Object.keys(INSTRUMENTS) as InstrumentName[])
      : unpackInstrument(field),
  estimator: (field) => field.oneOf(['best', ...ESTIMATOR_NAMES]),
  polyphonic: (field) => field.flag(),
  mix: (field) => field.flag(),
  findsTuning: (field) => field.flag(),
  bpm: (field) => field.number(SLOWEST_BPM, FASTEST_BPM),
  meter: meterFrom,
  metronome: (field) => field.flag(),
  countIn: (field) => field.flag(),
  followsHost: (field) => field.flag(),
  quantize: (field) => field.flag(),
  balance: (field) => field.number(0, 1),
  speed: (field) => field.number(SLOWEST_SPEED, 1),
  staves: (field) => field.oneOf(['both', 'staff', 'tab']),
  recordingOffset: (field) => field.number(-LARGEST_RECORDING_OFFSET, LARGEST_RECORDING_OFFSET),
  endsAfter: (field) => field.number(0, LONGEST_TAKE),
  projectBpm: (field) => (field.isMissing ? null : field.number(SLOWEST_BPM, FASTEST_BPM)),
  program: (field) => (field.isMissing ? null : field.integer(0, 127)),
};

/** Packing a long take is slow, and hosts ask for the state far more often than it changes. */
const packedTakes = new WeakMap<Draft, { profile: unknown; packed: object }>();

function packedTake(draft: Draft, profile: Instrument | undefined): object {
  const known = packedTakes.get(draft);
  const packed = known && known.profile === profile ? known.packed : storedDraft(draft, profile);
  packedTakes.set(draft, { profile, packed });
  return packed;
}

/** Plain JSON data that shares nothing with the plugin. */
export function writeState({ take, takeOptions, ...rest }: State): unknown {
  const profile = typeof takeOptions.instrument === 'object' ? takeOptions.instrument : undefined;
  return JSON.parse(
    JSON.stringify({
      version: STATE_VERSION,
      ...rest,
      takeOptions: { ...takeOptions, ...(profile && { instrument: packInstrument(profile) }) },
      take: take && packedTake(take, profile),
    }),
  );
}

function audioFrom(field: Field): AudioReference {
  return {
    place: field.get('place').oneOf(['host', 'browser']),
    key: field.get('key').text(),
    name: field.get('name').text(),
    isRecorded: field.get('isRecorded').flag(),
  };
}

function synthFrom(field: Field): StoredSynth {
  const [url, name] = [field.get('url'), field.get('name')];
  return {
    url: isWebUrl(url.text()) ? new URL(url.text()).href : url.refuse('a plain http:// or https:// URL'),
    name: name.isMissing ? '' : name.text(),
    state: structuredClone(field.get('state').value),
  };
}

/** Reads each member of an object on its own, so that one fault costs no other. */
function membersOf<Result>(
  field: Field,
  attempt: Attempt,
  read: (name: string, member: Field) => unknown,
): Partial<Result> {
  const names = field.isMissing ? [] : (attempt(() => field.names()) ?? []);
  return Object.fromEntries(
    names
      .map((name) => [name, attempt(() => read(name, field.get(name)))] as const)
      .filter(([, value]) => value !== undefined),
  ) as Partial<Result>;
}

/** Never throws: it returns what is valid, and a sentence for each thing that is not. */
export function readState(stored: unknown): { state: State; problems: string[] } {
  const { attempt, problems } = collectingProblems();
  const document = new Field(stored);
  if (!attempt(() => document.names())) return { state: { settings: {}, takeOptions: {} }, problems };
  const version = attempt(() => document.get('version').integer(1, 1_000_000)) ?? STATE_VERSION;
  if (version > STATE_VERSION)
    problems.push(`it is of version ${version}, from a newer Lowdown than this, which knows version ${STATE_VERSION}`);

  const unknown = (member: Field): never => member.refuse('left out, since this Lowdown does not know it');
  const [midiOutput, take, audio] = ['midiOutput', 'take', 'audio'].map((name) => document.get(name));
  const nullable = <Value>(name: string, read: (field: Field) => Value): Value | null | undefined => {
    const field = document.get(name);
    return field.isMissing ? (field.value as null | undefined) : attempt(() => read(field));
  };
  // A complete state of version 1 resets all later fields to their defaults. A partial one leaves them unchanged.
  const isWholeVersion1 = version === 1 && [midiOutput, take].every(({ value }) => value !== undefined);
  const state: State = {
    settings: membersOf<Settings>(document.get('settings'), attempt, (id, member) => {
      if (!isParameterId(id)) return unknown(member);
      const value = member.number(-Infinity, Infinity);
      if (constrain(id, value) !== value)
        problems.push(`"settings.${id}" cannot be ${value}, and is now ${constrain(id, value)}`);
      return constrain(id, value);
    }),
    midiOutput: midiOutput.isMissing ? undefined : attempt(() => midiOutput.text()),
    takeOptions: membersOf<TakeOptions>(document.get('takeOptions'), attempt, (name, member) => {
      return Object.hasOwn(OPTION_READERS, name) ? OPTION_READERS[name as keyof TakeOptions](member) : unknown(member);
    }),
    take: nullable('take', () => draftFrom(document, attempt)),
    audio: audio.isMissing ? undefined : attempt(() => audioFrom(audio)),
    synth: nullable('synth', synthFrom),
    learnedBass: nullable('learnedBass', learnedBassFrom),
  };
  if (!isWholeVersion1) return { state, problems };
  const { inputChannel, source, deadNotes } = defaultSettings();
  const { mix, balance, speed, staves, recordingOffset, endsAfter, projectBpm, program } = DEFAULT_TAKE_OPTIONS;
  const migrated: State = {
    ...state,
    synth: null,
    learnedBass: null,
    settings: { inputChannel, source, deadNotes, ...state.settings },
    takeOptions: { mix, balance, speed, staves, recordingOffset, endsAfter, projectBpm, program, ...state.takeOptions },
  };
  return { state: migrated, problems };
}

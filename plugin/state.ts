// The plugin's state as a host stores it. docs/state.md describes the format.
import type { TakeOptions } from '../gui/ports';
import { ESTIMATOR_NAMES, type Instrument, type InstrumentName, INSTRUMENTS } from '../music/instrument';
import { type LearnedBass, learnedBassFrom } from '../music/learned-bass';
import { LARGEST_RECORDING_OFFSET, LONGEST_TAKE } from '../music/limits';
import { constrain, defaultSettings, isParameterId, type ParameterId, type Settings } from '../music/parameters';
import { PLAIN_VOICE } from '../music/sound-parameters';
import type { Draft } from '../score/draft';
import { draftFrom, meterFrom, STATE_VERSION } from '../score/stored/draft-reader';
import { storedDraft } from '../score/stored/draft-writer';
import { packInstrument, unpackInstrument } from '../score/stored/packed-instrument';
import { COMMON_TIME } from '../score/time/meter';
import { FASTEST_BPM, SLOWEST_BPM } from '../score/time/tempo-map';
import { collectingProblems, Field } from '../util/field';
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
  hostFirstBar: null,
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

/** A field of the state, or a member of one. */
export type Path = readonly [field: string, member?: string];

/** What a state holds at a path, and this Lowdown could not read, or not all of. */
export interface Unread {
  readonly path: Path;
  readonly value: unknown;
}

const FIELDS = ['version', 'settings', 'midiOutput', 'takeOptions', 'take', 'audio', 'synth', 'learnedBass'];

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
  hostFirstBar: (field) => (field.isMissing ? null : field.oneOf([0, 1])),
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
export function writeState({ take, takeOptions, ...rest }: State): Record<string, unknown> {
  const profile = typeof takeOptions.instrument === 'object' ? takeOptions.instrument : undefined;
  return JSON.parse(
    JSON.stringify({
      version: STATE_VERSION,
      ...rest,
      takeOptions: { ...takeOptions, ...(profile && { instrument: packInstrument(profile) }) },
      take: take && packedTake(take, profile),
    }),
  ) as Record<string, unknown>;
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

/** Anything else is not worth keeping in the place of what the plugin has. */
function holdsWork({ value }: Field): boolean {
  return typeof value === 'object' && value !== null && Object.keys(value).length > 0;
}

/** A complete state of version 1 resets all later fields to their defaults. */
function fromWholeVersion1(state: State): State {
  const { inputChannel, source, deadNotes, bendsSlurs } = defaultSettings();
  const { mix, balance, speed, staves, recordingOffset, endsAfter, projectBpm, program, hostFirstBar } =
    DEFAULT_TAKE_OPTIONS;
  return {
    ...state,
    synth: null,
    learnedBass: null,
    settings: { inputChannel, source, deadNotes, bendsSlurs, ...state.settings },
    takeOptions: {
      mix,
      balance,
      speed,
      staves,
      recordingOffset,
      endsAfter,
      projectBpm,
      program,
      hostFirstBar,
      ...state.takeOptions,
    },
  };
}

/** A project from before version 3 was tracked live, and goes on sounding so. */
function fromProjectVersion2(state: State): State {
  return { ...state, settings: { follow: 0, followOffset: 0, ...state.settings } };
}

/** A project from before the synth had these parameters had a plain voice, and goes on sounding so. */
function withPlainVoice(state: State): State {
  const { followTrim, dryHighPass } = defaultSettings();
  return { ...state, settings: { ...PLAIN_VOICE, followTrim, dryHighPass, ...state.settings } };
}

function migrated(state: State, version: number, isWhole: boolean): State {
  const { synthWave, filterSlope } = state.settings;
  const isProject = isWhole || Boolean(state.take);
  let present = version === 1 && isWhole ? fromWholeVersion1(state) : state;
  if (version < 3 && isProject) present = fromProjectVersion2(present);
  const lacksLaterSound = synthWave !== undefined && filterSlope === undefined;
  const hasPlainVoice = version < 3 ? isProject || lacksLaterSound : version === 3 && isWhole && lacksLaterSound;
  return hasPlainVoice ? withPlainVoice(present) : present;
}

/** Never throws: it returns what is valid, a sentence for each thing that is not, and what is worth keeping of those. */
export function readState(stored: unknown): { state: State; problems: string[]; unread: Unread[] } {
  const { attempt, problems } = collectingProblems();
  const unread: Unread[] = [];
  const document = new Field(stored);
  const names = attempt(() => document.names());
  if (!names) return { state: { settings: {}, takeOptions: {} }, problems, unread };
  const version = attempt(() => document.get('version').integer(1, 1_000_000)) ?? STATE_VERSION;
  const isNewer = version > STATE_VERSION;
  if (isNewer)
    problems.push(`it is of version ${version}, from a newer Lowdown than this, which knows version ${STATE_VERSION}`);

  const keep = (...paths: Path[]): void => {
    for (const path of paths) {
      const { value } = path[1] === undefined ? document.get(path[0]) : document.get(path[0]).get(path[1]);
      attempt(() => unread.push({ path, value: value === undefined ? value : JSON.parse(JSON.stringify(value)) }));
    }
  };
  /** Each part is read on its own, so that one fault costs no other. */
  const part = <Value>(read: () => Value, path: Path): Value | undefined => {
    const known = problems.length;
    const value = attempt(read);
    if (problems.length > known) keep(path);
    return value;
  };
  const nullable = <Value>(name: string, read: (field: Field) => Value): Value | null | undefined => {
    const field = document.get(name);
    if (field.isMissing) return field.value as null | undefined;
    return holdsWork(field) ? part(() => read(field), [name]) : attempt(() => read(field));
  };
  const membersOf = (name: string, read: (id: string, member: Field) => unknown): object => {
    const field = document.get(name);
    const ids = field.isMissing ? [] : (attempt(() => field.names()) ?? []);
    return Object.fromEntries(
      ids.map((id) => [id, read(id, field.get(id))] as const).filter(([, value]) => value !== undefined),
    );
  };
  const unknown = (member: Field): never => member.refuse('left out, since this Lowdown does not know it');
  const settingFrom = (id: ParameterId, member: Field): number => {
    const value = member.number(-Infinity, Infinity);
    if (constrain(id, value) !== value)
      problems.push(`"settings.${id}" cannot be ${value}, and is now ${constrain(id, value)}`);
    return constrain(id, value);
  };

  const state: State = {
    settings: membersOf('settings', (id, member) => {
      const read = (): number => (isParameterId(id) ? settingFrom(id, member) : unknown(member));
      return isParameterId(id) && !isNewer ? attempt(read) : part(read, ['settings', id]);
    }),
    midiOutput: nullable('midiOutput', (field) => field.text()) ?? undefined,
    takeOptions: membersOf('takeOptions', (name, member) => {
      const read = Object.hasOwn(OPTION_READERS, name) ? OPTION_READERS[name as keyof TakeOptions] : unknown;
      return part(() => read(member), ['takeOptions', name]);
    }),
    take: nullable('take', () => draftFrom(document, attempt)),
    audio: nullable('audio', audioFrom) ?? undefined,
    synth: nullable('synth', synthFrom),
    learnedBass: nullable('learnedBass', learnedBassFrom),
  };
  const [midiOutput, take] = ['midiOutput', 'take'].map((name) => document.get(name));
  if (holdsWork(take) && !state.take) keep(['audio']);
  // A newer take may hold more than this Lowdown looks for.
  if (isNewer && take.value !== undefined) keep(['version'], ['take']);
  keep(...names.filter((name) => !FIELDS.includes(name)).map((name): Path => [name]));
  const isWhole = [midiOutput, take].every(({ value }) => value !== undefined);
  return { state: migrated(state, version, isWhole), problems, unread };
}

// The plugin's state as a host stores it. docs/hosts.md describes the format.
import type { TakeOptions } from '../gui/ports';
import { Field } from '../music/field';
import { ESTIMATOR_NAMES, type InstrumentName, INSTRUMENTS } from '../music/instrument';
import { constrain, isParameterId, type Settings } from '../music/parameters';
import { instrumentFrom } from '../music/profile';
import { messageOf } from '../music/text';
import type { Draft } from '../score/draft';
import { COMMON_TIME } from '../score/time/meter';
import { FASTEST_BPM, SLOWEST_BPM } from '../score/time/tempo-map';
import { type Attempt, draftFrom, meterFrom } from './stored-draft';

const STATE_VERSION = 1;

export const DEFAULT_TAKE_OPTIONS: TakeOptions = {
  instrument: 'bass',
  estimator: 'best',
  polyphonic: false,
  findsTuning: true,
  bpm: 100,
  meter: COMMON_TIME,
  metronome: true,
  countIn: true,
  followsHost: true,
  quantize: false,
};

export interface State {
  readonly settings: Partial<Settings>;
  /** The id of the Web MIDI port. */
  readonly midiOutput?: string;
  readonly takeOptions: Partial<TakeOptions>;
  /** `null` is no take, where `undefined` leaves the present one. */
  readonly take?: Draft | null;
}

const OPTION_READERS: { [Name in keyof TakeOptions]: (field: Field) => TakeOptions[Name] } = {
  instrument: (field) =>
    typeof field.value === 'string' ? field.oneOf(Object.keys(INSTRUMENTS) as InstrumentName[]) : instrumentFrom(field),
  estimator: (field) => field.oneOf(['best', ...ESTIMATOR_NAMES]),
  polyphonic: (field) => field.flag(),
  findsTuning: (field) => field.flag(),
  bpm: (field) => field.number(SLOWEST_BPM, FASTEST_BPM),
  meter: meterFrom,
  metronome: (field) => field.flag(),
  countIn: (field) => field.flag(),
  followsHost: (field) => field.flag(),
  quantize: (field) => field.flag(),
};

/** Plain JSON data that shares nothing with the plugin. */
export function writeState(state: State): unknown {
  return JSON.parse(JSON.stringify({ version: STATE_VERSION, ...state }));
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
  const problems: string[] = [];
  const attempt: Attempt = (read) => {
    try {
      return read();
    } catch (error) {
      problems.push(messageOf(error));
      return undefined;
    }
  };
  const document = new Field(stored);
  if (!attempt(() => document.names())) return { state: { settings: {}, takeOptions: {} }, problems };
  const version = attempt(() => document.get('version').integer(1, 1_000_000)) ?? STATE_VERSION;
  if (version > STATE_VERSION)
    problems.push(`it is of version ${version}, from a newer Lowdown than this, which knows version ${STATE_VERSION}`);

  const unknown = (member: Field): never => member.refuse('left out, since this Lowdown does not know it');
  const [midiOutput, take] = [document.get('midiOutput'), document.get('take')];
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
    take: take.isMissing ? (take.value as null | undefined) : attempt(() => draftFrom(take, attempt)),
  };
  return { state, problems };
}

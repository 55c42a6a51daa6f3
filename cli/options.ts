// From flags to the options of the library, all checked before any work begins.
import { existsSync } from 'node:fs';
import { channelIndexOf } from '../music/input-channel';
import { type Instrument, INSTRUMENTS, isInstrumentName } from '../music/instrument';
import { PARAMETERS } from '../music/parameters';
import { readPresets } from '../music/preset-file';
import { readProfile } from '../music/profile';
import type { Sound } from '../music/sound-parameters';
import { DEFAULT_SOUND, presetNamed, soundNamed, SOUNDS } from '../music/sounds';
import type { Hertz } from '../music/units';
import type { ReadOptions } from '../processor/audio-files/read-audio';
import { checkBounceRate } from '../processor/bounce/bounce';
import { resolveOptions, type TranscribeOptions } from '../processor/take/transcribe';
import { EXTENSIONS, type FormatName, formatWithExtension } from '../score/files/formats';
import type { ImportOptions } from '../score/files/imported';
import { checkWriteOptions, type WriteOptions } from '../score/files/write-options';
import type { ChartStyle } from '../score/notation/style';
import { checkArrangeOptions } from '../score/piece';
import { concerning, readDocument } from './files';
import { asUsage, type Flags, UsageError } from './usage';

export type Options = TranscribeOptions &
  ImportOptions &
  Omit<WriteOptions, 'take'> &
  ReadOptions & { readonly sound: Sound; readonly sampleRate?: Hertz };

const STYLE_FLAGS = {
  'exact-lengths': 'exactLengths',
  'repeat-signs': 'repeatSigns',
  'stay-in-position': 'stayInPosition',
  'avoid-open-strings': 'avoidOpenStrings',
} satisfies Partial<Record<keyof Flags, keyof ChartStyle>>;

export function formatOf(path: string): FormatName | 'wav' {
  const extension = path.slice(path.lastIndexOf('.') + 1);
  const format = extension.toLowerCase() === 'wav' ? 'wav' : formatWithExtension(extension);
  if (!format) throw new UsageError(`${path}: the output must end in ${EXTENSIONS}, or .wav`);
  return format;
}

export function numberOf(text: string | undefined): number | undefined {
  return text === undefined ? undefined : text.trim() === '' ? NaN : Number(text);
}

export function channelOf({ channel = 'auto' }: Flags): ReadOptions['channel'] {
  const choice = (/^\d+$/.test(channel) ? Number(channel) : channel.toLowerCase()) as ReadOptions['channel'];
  asUsage(() => channelIndexOf(choice));
  return choice;
}

/** A value may be called as musicians do: 8, 8ths or eighths. */
function swingChoiceOf(text: string): string {
  if (/^(8(ths?)?|eighths?)$/i.test(text)) return '1/8';
  if (/^(16(ths?)?|sixteenths?)$/i.test(text)) return '1/16';
  return /^(none|straight)$/i.test(text) ? 'off' : text;
}

/** For a flag that takes a name or a file. */
function mayBeFile(choice: string): boolean {
  return /[./\\]/.test(choice) || existsSync(choice);
}

async function instrumentFor(choice: string | undefined): Promise<Options['instrument']> {
  const name = choice?.toLowerCase();
  if (name === undefined || isInstrumentName(name)) return name;
  if (!choice || !mayBeFile(choice))
    throw new UsageError(`--instrument must be one of ${Object.keys(INSTRUMENTS).join(', ')}, or a profile file`);
  return concerning(choice, async (): Promise<Instrument> => readProfile(await readDocument(choice)));
}

/** A file gives its first preset. */
async function soundFor(choice: string | undefined): Promise<Sound> {
  if (choice === undefined) return DEFAULT_SOUND;
  if (presetNamed(choice, SOUNDS) ?? !mayBeFile(choice)) return asUsage(() => soundNamed(choice));
  return concerning(choice, async () => readPresets(await readDocument(choice))[0].sound);
}

function levelTargetOf(text: string | undefined): Options['levelTo'] {
  return text?.toLowerCase() === 'aftertouch' ? 'aftertouch' : numberOf(text?.replace(/^cc/i, ''));
}

export async function optionsFrom(flags: Flags): Promise<Options> {
  const options = {
    instrument: await instrumentFor(flags.instrument),
    channel: channelOf(flags),
    polyphonic: 'polyphonic' in flags,
    mix: 'mix' in flags,
    estimator: flags.estimator,
    referencePitch: numberOf(flags['reference-pitch']),
    shortestNote: numberOf(flags['shortest-note']),
    sensitivity: numberOf(flags.sensitivity),
    alpha: numberOf(flags.alpha),
    threshold: numberOf(flags.threshold),
    window: numberOf(flags.window),
    bpm: numberOf(flags.bpm),
    downbeat: numberOf(flags.downbeat),
    time: flags.time,
    rhythm: flags.rhythm ?? (flags.estimator === 'gao' ? 'gao' : undefined),
    grid: flags.grid,
    swing: flags.swing && swingChoiceOf(flags.swing),
    key: flags.key,
    tuning: flags.tuning,
    title: flags.title,
    style: Object.fromEntries(
      Object.entries(STYLE_FLAGS).flatMap(([flag, name]) => (flag in flags ? [[name, true]] : [])),
    ),
    part: flags.part,
    quantize: 'quantize' in flags,
    slursAsNotes: 'slurs-as-notes' in flags,
    withDeadNotes: 'dead-notes' in flags,
    projectBpm: numberOf(flags['project-bpm']),
    program: flags.program,
    levelTo: levelTargetOf(flags['level-to']),
    sound: await soundFor(flags.preset),
    sampleRate: numberOf(flags['sample-rate']),
    bendRange: numberOf(flags['bend-range']) ?? ('bend' in flags ? PARAMETERS.bendRange.initial : undefined),
  } as Options;
  for (const check of [resolveOptions, checkArrangeOptions, checkWriteOptions]) asUsage(() => check(options));
  asUsage(() => checkBounceRate(options.sampleRate));
  return options;
}

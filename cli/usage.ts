// What the command line accepts. One table drives the parser and the help.
import { parseArgs } from 'node:util';
import { ESTIMATOR_NAMES, FAMILIES, INSTRUMENTS } from '../music/instrument';
import { PARAMETERS } from '../music/parameters';
import { SOUNDS } from '../music/sounds';
import { TUNINGS } from '../music/tunings';
import { EXTENSIONS, READABLE_FORMATS, WRITABLE_FORMATS } from '../score/files/formats';
import { GRIDS } from '../score/time/quantise';
import { SWING_CHOICES } from '../score/time/swing';
import { messageOf } from '../util/text';
import { expandWildcards } from './wildcards';

export const EXIT = { done: 0, failed: 1, misused: 2 };

/** A fault in the command itself, as against one in a file. */
export class UsageError extends Error {}

const COMMANDS = {
  transcribe: {
    usage: 'IN... -o OUT',
    help: `Turn recordings into ${WRITABLE_FORMATS}, or a synth's WAV`,
    inputs: [1, Infinity],
  },
  convert: {
    usage: 'IN... -o OUT',
    help: `Turn ${READABLE_FORMATS}, such as a saved state, into any of those`,
    inputs: [1, Infinity],
  },
  compare: {
    usage: 'TAKE REFERENCE',
    help: 'List how a recording or a score differs from a reference',
    inputs: [2, 2],
  },
  learn: {
    usage: 'IN -o OUT',
    help: 'Make a profile from a scale (--from), or learn your bass (--live)',
    inputs: [1, 1],
  },
  serve: { usage: '', help: 'Serve the plugin and its host page on this computer', inputs: [0, 0] },
};
export type Command = keyof typeof COMMANDS;

const TRANSCRIBING: Command[] = ['transcribe', 'compare'];
const WRITING: Command[] = ['transcribe', 'convert'];
const ARRANGING: Command[] = ['transcribe', 'convert', 'compare'];
const { alpha, threshold, window, sensitivity, bendRange } = PARAMETERS;

/** Each option's placeholder (none for a switch), its commands, and its help. */
const OPTIONS = {
  output: [
    'OUT',
    [...WRITING, 'learn'],
    `The file to write: ${EXTENSIONS}, or .wav for the synth. A folder, for several inputs`,
  ],
  format: ['EXT', WRITING, 'The extension of the files in a folder (mid)'],
  instrument: ['NAME', ARRANGING, `${Object.keys(INSTRUMENTS).join(', ')}, or a profile file (bass)`],
  channel: [
    'NAME',
    [...TRANSCRIBING, 'learn'],
    'The audio channel to use: auto, left, right, or its number from 1 (auto)',
  ],
  polyphonic: ['', TRANSCRIBING, 'Transcribe chords, and split them into voices'],
  mix: ['', TRANSCRIBING, 'Find the bass in a whole song'],
  estimator: ['NAME', TRANSCRIBING, `${ESTIMATOR_NAMES.join(', ')} (the best for the instrument)`],
  'reference-pitch': [
    'HZ',
    [...TRANSCRIBING, 'learn'],
    'The frequency of A4, from 400 to 480 (estimated; 440 with --live)',
  ],
  'shortest-note': ['MS', TRANSCRIBING, 'Drop shorter notes'],
  sensitivity: ['PERCENT', TRANSCRIBING, `How strongly the attack sets the velocity (${sensitivity.initial})`],
  alpha: ['N', TRANSCRIBING, `α, the share of the bidirectional difference function (${alpha.initial})`],
  threshold: ['N', TRANSCRIBING, `k, the depth that a dip must reach (${threshold.initial})`],
  window: ['MS', TRANSCRIBING, `W, the short window (${window.initial})`],
  bpm: ['N', ARRANGING, 'Quarter notes a minute (estimated)'],
  time: ['N/N', ARRANGING, 'The time signature (estimated, and 4/4 in doubt)'],
  downbeat: ['SECONDS', ARRANGING, 'When the first full bar begins (estimated)'],
  rhythm: ['RULE', TRANSCRIBING, 'beat, or gao for multiples of the shortest note (beat)'],
  grid: ['VALUE', ARRANGING, `The finest written value: ${GRIDS.join(', ')} (auto)`],
  swing: ['VALUE', ARRANGING, `What is played swung and written straight: ${SWING_CHOICES.join(', ')} (auto)`],
  key: ['KEY', WRITING, 'Such as Eb or F#m (estimated)'],
  tuning: [
    'NAME',
    WRITING,
    `The tab's strings, such as "Eb Ab Db Gb", or ${Object.keys(TUNINGS).join(', ')} (as the notes need)`,
  ],
  'exact-lengths': ['', WRITING, 'Write how long each note was held, with a rest for every gap'],
  'repeat-signs': ['', WRITING, 'Write bars that repeat once, between repeat signs'],
  'stay-in-position': ['', WRITING, "Keep the tab's hand in one position, as far as the notes allow"],
  'avoid-open-strings': ['', WRITING, 'Fret every note of the tab that can be'],
  title: ['TEXT', WRITING, "The title (the input's)"],
  quantize: ['', WRITING, 'Give MIDI the written timing, not the played one'],
  'project-bpm': ['N', WRITING, 'Write MIDI at this one tempo, so that it fits a project that has it'],
  program: ['SOUND', WRITING, "The General MIDI sound, by name or from 0 to 127 (the instrument's)"],
  bend: ['', WRITING, 'Give MIDI the pitch curve, slides and slurs as pitch bend'],
  'slurs-as-notes': ['', WRITING, 'With --bend, keep slides and slurs as notes, for a synth that may ignore bend'],
  'dead-notes': ['', WRITING, 'Give MIDI the dead notes too'],
  'bend-range': ['N', WRITING, `The bend's range in semitones (${bendRange.initial})`],
  'level-to': ['CC', ['transcribe'], "Give MIDI the bass's level as this controller, or as aftertouch"],
  preset: [
    'NAME',
    WRITING,
    `The synth's sound in a WAV: a file of presets, or ${SOUNDS.map(({ name }) => name).join(', ')} (the first)`,
  ],
  'sample-rate': ['HZ', WRITING, "A WAV's sample rate (48000)"],
  state: ['', ['transcribe'], 'Write a state for the plugin, with the take and the fingerprint to follow it by'],
  part: ['PART', ['convert', 'compare'], 'A part of the score, by name, number or instrument (all)'],
  marked: ['OUT', ['compare'], 'Also write the take as MusicXML with its differences in colour'],
  json: ['', ['compare'], 'Print the comparison as JSON'],
  from: ['NOTE', ['learn'], "The scale's first and lowest note, such as E2"],
  live: ['', ['learn'], 'Tune the live tracker to the bass in a played part, and write a state for the plugin'],
  name: ['TEXT', ['learn'], "The instrument's name (that of OUT)"],
  family: ['NAME', ['learn'], `${FAMILIES.join(', ')} (by its sound)`],
  port: ['N', ['serve'], 'The port (8750, or any that is free)'],
  'plugin-server': [
    'URL',
    ['serve'],
    'The plugin server of your WAM Studio (the public one; for a DAW on this computer, its own too)',
  ],
  quiet: ['', [...WRITING, 'learn'], 'Print only errors'],
} satisfies Record<string, [string, Command[], string]>;

type Option = keyof typeof OPTIONS;
export type Flags = Partial<Record<Option, string>>;

export interface Invocation {
  readonly command: Command;
  readonly inputs: readonly string[];
  /** A switch that is on is an empty string. */
  readonly flags: Flags;
}

const EXAMPLES = `Examples:
  lowdown transcribe take.wav -o take.mid
  lowdown transcribe take.flac -o take.musicxml --bpm 96 --time 6/8
  lowdown transcribe blues.wav -o blues.gp --swing 1/8 --tuning "Eb Ab Db Gb"
  lowdown transcribe takes/*.wav -o clips --format mid
  lowdown transcribe song.mp3 -o bass.musicxml --mix
  lowdown transcribe fugue.mp3 -o fugue.mid --instrument piano --polyphonic
  lowdown transcribe take.wav -o clip.mid --project-bpm 96 --program "Synth Bass 1"
  lowdown transcribe take.wav -o synth.wav --preset acid
  lowdown transcribe take.wav -o state.json --state
  lowdown convert song.mid -o bass.musicxml --part bass
  lowdown compare take.wav song.musicxml
  lowdown learn scale.wav --from E2 -o my-instrument.json
  lowdown learn part.wav --live -o my-bass.json

Exit codes: ${EXIT.done} done, ${EXIT.failed} a file could not be read or written, ${EXIT.misused} the command is wrong.`;

function isCommand(word: string | undefined): word is Command {
  return Object.hasOwn(COMMANDS, word ?? '');
}

function helpFor(only: Command | undefined): string {
  const commands = Object.entries(COMMANDS).filter(([name]) => name === (only ?? name));
  const options = Object.entries(OPTIONS).filter(([, [, own]]) => !only || (own as Command[]).includes(only));
  return [
    'Usage:',
    ...commands.map(([name, { usage, help }]) => `  ${`lowdown ${name} ${usage}`.padEnd(41)}${help}`),
    '\nOptions, with their defaults in brackets:',
    ...options.map(
      ([name, [value, , help]]) => `  ${`${name === 'output' ? '-o, ' : ''}--${name} ${value}`.padEnd(24)}${help}`,
    ),
    `  ${'-h, --help'.padEnd(24)}This help; after a command, only its options`,
    `  ${'-v, --version'.padEnd(24)}The version`,
    `\n${EXAMPLES}`,
  ].join('\n');
}

/** Returns what to do, or else the text that was asked for. */
export function parseCommandLine(args: readonly string[], version: string): Invocation | string {
  const options = Object.fromEntries(
    Object.entries(OPTIONS).map(([name, [value]]) => [name, { type: value ? 'string' : 'boolean' } as const]),
  );
  const short = {
    output: { type: 'string', short: 'o' },
    help: { type: 'boolean', short: 'h' },
    version: { type: 'boolean', short: 'v' },
  } as const;
  const { values, positionals } = asUsage(() =>
    parseArgs({ args: [...args], allowPositionals: true, options: { ...options, ...short } }),
  );
  const [command, ...patterns] = positionals;
  if (values.version) return version;
  if (values.help || command === 'help') return helpFor(positionals.find(isCommand));
  if (!isCommand(command))
    throw new UsageError(
      `${command ? `"${command}" is not a command` : 'a command is needed'}: use one of ${Object.keys(COMMANDS).join(', ')}`,
    );

  const inputs = patterns.flatMap(expandWildcards);
  const [fewest, most] = COMMANDS[command].inputs;
  const lacksOutput = COMMANDS[command].usage.includes('-o OUT') && !('output' in values);
  if (inputs.length < fewest || inputs.length > most || lacksOutput)
    throw new UsageError(`the usage is: lowdown ${command} ${COMMANDS[command].usage}`);
  const stray = Object.keys(values).find((name) => !(OPTIONS[name as Option][1] as Command[]).includes(command));
  if (stray) throw new UsageError(`--${stray} is not an option of ${command}`);
  return {
    command,
    inputs,
    flags: Object.fromEntries(Object.entries(values).map(([name, value]) => [name, value === true ? '' : value])),
  };
}

/** Runs a check of options, so that what it throws is a usage error that names them as the command line does. */
export function asUsage<Result>(check: () => Result): Result {
  try {
    return check();
  } catch (cause) {
    const flagged = messageOf(cause).replace(
      /^"(\w+)"(?= must)/,
      (_, name: string) => `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`,
    );
    throw new UsageError(flagged.replace(/\. To specify.*/, ''), { cause });
  }
}

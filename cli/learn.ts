import { existsSync } from 'node:fs';
import type { Family } from '../music/instrument';
import type { TrackingFigures } from '../music/learned-bass';
import { pitchName } from '../music/pitch';
import { writeProfile } from '../music/profile';
import { readAudio } from '../processor/audio-files/read-audio';
import { learnBass, learningSettings } from '../processor/fine-tuning/learn-bass';
import { firstNoteOf, fitProfile, type LearnOptions } from '../processor/profile-fitting/fit-profile';
import type { Take } from '../processor/take/take';
import { writeLearnedBass } from '../score/stored/learned-bass-file';
import { stemOf } from '../util/text';
import { checkNotInput, concerning, withFile, writeAtomically } from './files';
import { channelOf, numberOf } from './options';
import type { Terminal } from './terminal';
import { asUsage, type Invocation, UsageError } from './usage';

async function readInput({ inputs: [input], flags }: Invocation, terminal: Terminal): Promise<Take> {
  const channel = channelOf(flags);
  await checkNotInput([flags.output ?? ''], [input]);
  const take = await concerning(input, () => withFile(input, (file) => readAudio(file, { channel })));
  for (const warning of take.warnings ?? []) terminal.complain(`${input}: ${warning}`);
  return take;
}

function describe({ delay, right, extra }: TrackingFigures): string {
  return `${delay.toFixed(0)} ms, ${right.toFixed(0)}% right, ${extra.toFixed(0)}% extra`;
}

async function learnLiveBass(invocation: Invocation, terminal: Terminal): Promise<void> {
  const { inputs, flags } = invocation;
  const { output = '', name = stemOf(output) } = flags;
  const options = { name, referencePitch: numberOf(flags['reference-pitch']) };
  asUsage(() => learningSettings(options));
  const take = await readInput(invocation, terminal);
  const { bass, before, after } = await concerning(inputs[0], () =>
    learnBass(take, { ...options, onProgress: terminal.progress }),
  );
  // A bass that was learned before is not written over by none.
  if (bass ?? !existsSync(output)) await writeAtomically(output, writeLearnedBass(bass));
  const verdict = bass ? `learned "${bass.name}"` : 'no better than the network that ships, so it changes nothing';
  terminal.say(`${output}: ${verdict}. On the notes held back, before: ${describe(before)}; after: ${describe(after)}`);
}

async function learnProfile(invocation: Invocation, terminal: Terminal): Promise<void> {
  const { inputs, flags } = invocation;
  const { output = '', from = '', name = stemOf(output) } = flags;
  const options: LearnOptions = {
    from,
    name,
    family: flags.family as Family | undefined,
    onProgress: terminal.progress,
  };
  asUsage(() => firstNoteOf(options));
  const take = await readInput(invocation, terminal);
  const instrument = await concerning(inputs[0], () => fitProfile(take, options));
  await writeAtomically(output, writeProfile(instrument));
  const { lowest, highest, family } = instrument;
  terminal.say(
    `${output}: learned ${highest - lowest + 1} notes, ${pitchName(lowest)} to ${pitchName(highest)}, family ${family}`,
  );
}

export function runLearn(invocation: Invocation, terminal: Terminal): Promise<void> {
  const { flags } = invocation;
  const isLive = flags.live !== undefined;
  if (isLive === (flags.from !== undefined))
    throw new UsageError('the usage is: lowdown learn SCALE --from NOTE -o OUT, or lowdown learn PART --live -o OUT');
  const stray = isLive ? 'family' : 'reference-pitch';
  if (flags[stray] !== undefined)
    throw new UsageError(`--${stray} is not an option of learn --${isLive ? 'live' : 'from'}`);
  return isLive ? learnLiveBass(invocation, terminal) : learnProfile(invocation, terminal);
}

import type { Family } from '../music/instrument';
import { pitchName } from '../music/pitch';
import { writeProfile } from '../music/profile';
import { readAudio } from '../processor/audio-files/read-audio';
import { firstNoteOf, learn, type LearnOptions } from '../processor/take/learn/learn';
import { stemOf } from '../util/text';
import { checkNotInput, concerning, withFile, writeAtomically } from './files';
import { channelOf } from './options';
import type { Terminal } from './terminal';
import { asUsage, type Invocation } from './usage';

export async function runLearn({ inputs: [input], flags }: Invocation, terminal: Terminal): Promise<void> {
  const { output = '', from = '', name = stemOf(output) } = flags;
  const options: LearnOptions = {
    from,
    name,
    family: flags.family as Family | undefined,
    onProgress: terminal.progress,
  };
  asUsage(() => firstNoteOf(options));
  const channel = channelOf(flags);
  await checkNotInput([output], [input]);
  const instrument = await concerning(input, async () =>
    learn(await withFile(input, (file) => readAudio(file, { channel })), options),
  );
  await writeAtomically(output, writeProfile(instrument));
  const { lowest, highest, family } = instrument;
  terminal.say(
    `${output}: learned ${highest - lowest + 1} notes, ${pitchName(lowest)} to ${pitchName(highest)}, family ${family}`,
  );
}

// A learned bass as a file, which is a partial state of the plugin.
import { type LearnedBass, learnedBassFrom } from '../../music/learned-bass';
import { Field } from '../../util/field';
import { parseJson } from '../../util/text';
import { STATE_VERSION } from './draft-reader';

/** Without a bass, it is a state that changes nothing. */
export function writeLearnedBass(learnedBass: LearnedBass | undefined): string {
  return `${JSON.stringify({ version: STATE_VERSION, learnedBass })}\n`;
}

/** It may be a whole state too. */
export function readLearnedBass(bytes: Uint8Array): LearnedBass {
  const learnedBass = new Field(parseJson(bytes)).get('learnedBass');
  if (learnedBass.isMissing) throw new Error('it holds no learned bass');
  return learnedBassFrom(learnedBass);
}

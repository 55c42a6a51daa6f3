// An instrument as a file. docs/instruments.md describes the format.
import { Field } from '../util/field';
import { parseJson } from '../util/text';
import { CLEFS, ESTIMATOR_NAMES, FAMILIES, type Instrument, INSTRUMENTS, learnedWeightCount } from './instrument';
import { checkSize, LARGEST_DOCUMENT } from './limits';
import { STRINGS } from './tunings';

const PROFILE_VERSION = 1;

export function instrumentFrom(field: Field): Instrument {
  const lowest = field.get('lowest').integer(INSTRUMENTS.piano.lowest, INSTRUMENTS.piano.highest);
  const highest = field.get('highest').integer(lowest, INSTRUMENTS.piano.highest);
  const weightCount = learnedWeightCount({ lowest, highest });
  const learned = field.get('learned');
  return {
    name: field.get('name').text(),
    family: field.get('family').oneOf(FAMILIES),
    lowest,
    highest,
    estimator: field.get('estimator').oneOf(ESTIMATOR_NAMES),
    harmonicWeights: field
      .get('harmonicWeights')
      .list(1, 8)
      .map((weight) => weight.number(0, 10)),
    onsetThreshold: field.get('onsetThreshold').number(0, 1),
    onsetDelay: field.get('onsetDelay').number(0, 1),
    offsetThreshold: field.get('offsetThreshold').number(0, 1),
    clef: field.get('clef').oneOf(CLEFS),
    transposition: field.get('transposition').integer(-36, 36),
    strings: field
      .get('strings')
      .list(0, STRINGS.most)
      .map((pitch) => pitch.integer(STRINGS.lowest, STRINGS.highest)),
    voices: field.get('voices').integer(1, 4),
    program: field.get('program').integer(0, 127),
    ...(!learned.isMissing && {
      learned: learned.list(weightCount, weightCount).map((weight) => weight.number(-1e6, 1e6)),
    }),
  };
}

/** Reads a profile file. A fault in it is thrown as an error that names the field. */
export function readProfile(bytes: Uint8Array): Instrument {
  checkSize(bytes.length, LARGEST_DOCUMENT);
  const document = new Field(parseJson(bytes));
  if (!document.get('learnedBass').isMissing)
    throw new Error('it is a learned bass, not an instrument profile: load it in the plugin, under Learn my bass');
  if (!document.get('settings').isMissing) throw new Error('it is a state of the plugin, not an instrument profile');
  const version = document.get('version').integer(1, 1_000_000);
  if (version > PROFILE_VERSION) {
    throw new Error(
      `"version" is ${version}, and this Lowdown reads profiles up to version ${PROFILE_VERSION}: update it`,
    );
  }
  return instrumentFrom(document);
}

/** The text of a profile file, a field to a line. */
export function writeProfile(instrument: Instrument): string {
  const { learned, ...described } = instrument;
  const fields = Object.entries({ version: PROFILE_VERSION, ...described, ...(learned && { learned }) });
  return `{\n${fields.map(([name, value]) => `  "${name}": ${JSON.stringify(value)}`).join(',\n')}\n}\n`;
}

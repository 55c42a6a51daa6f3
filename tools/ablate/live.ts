// Switches off each rule of the hybrid tracker in turn, and prints how the figures change. See docs/figures.md.
import { parseArgs } from 'node:util';
import { Field } from '../../util/field';
import { listCorpus, readRecording } from '../corpus/corpus';
import { type Score, score } from './score';
import { RULE_NAMES, type RuleName, rulesWithout } from './switches';
import { printTable, trialsOf } from './table';
import { type LabelledAudio, type Variant, variantOf } from './variants';

interface TestSet {
  readonly title: string;
  readonly names: RegExp;
  readonly variants: readonly Variant[];
  readonly figures: readonly (keyof Score)[];
}

const TEST_SETS: readonly TestSet[] = [
  {
    title: 'real',
    names: /^real\//,
    // One changed note can change the tuning estimate, and so many later notes. Five speeds average that out.
    variants: [-4, -2, 0, 2, 4].map((cents) => ({ cents })),
    figures: ['right', 'extra', 'stutter', 'ms50', 'covered', 'frames', 'measurements'],
  },
  {
    title: 'detuned',
    names: /^(real|lines)\//,
    variants: [-35, -20, 20, 35].map((cents) => ({ cents })),
    figures: ['right', 'extra', 'ms50'],
  },
  { title: 'lines', names: /^lines\//, variants: [{}], figures: ['right', 'extra', 'ms50', 'offMs'] },
  { title: 'hard-notes', names: /^hard-notes\//, variants: [{}], figures: ['right', 'extra'] },
  { title: 'noises', names: /^noises\//, variants: [{}], figures: ['extra'] },
  { title: 'hum', names: /^(graded|silence)\//, variants: [{ hum: -50 }, { hum: -40 }], figures: ['extra'] },
  { title: 'rumble', names: /^graded\//, variants: [{ rumble: -36 }, { rumble: -30 }], figures: ['extra', 'sounding'] },
];

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { corpus: { type: 'string' }, set: { type: 'string', multiple: true } },
});
const { corpus } = options;
if (!corpus) throw new Error('give the folder of recordings with --corpus');
const trials = trialsOf(positionals, RULE_NAMES);

const sets: (TestSet & { recordings: LabelledAudio[] })[] = [];
const titles = options.set?.map((title) => new Field(title, 'set').oneOf(TEST_SETS.map((each) => each.title)));
for (const set of TEST_SETS.filter(({ title }) => titles?.includes(title) ?? true)) {
  const recordings: LabelledAudio[] = [];
  for (const entry of listCorpus(corpus).filter(({ name }) => set.names.test(name))) {
    const recording = await readRecording(corpus, entry);
    recordings.push(...set.variants.map((variant) => variantOf(recording, variant)));
  }
  if (recordings.length > 0) sets.push({ ...set, recordings });
  else console.warn(`The set "${set.title}" is left out: no recording is named like ${String(set.names)}.`);
}

printTable(
  'Switched off',
  sets.map(({ recordings, ...set }) => ({
    ...set,
    measure: (names: readonly RuleName[]) => score(recordings, rulesWithout(names)),
  })),
  trials,
);

// Leaves out each pass of the look-ahead transcriber in turn, and prints how the figures change. See docs/figures.md.
import { readdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { loadMixNetwork, soloNetwork } from '../../processor/networks/look-ahead/inference';
import { MIX_FINISHING, SOLO_FINISHING, withTuningCheck } from '../../processor/take/finishing';
import { MIX_DECODING, SOLO_DECODING } from '../../processor/take/look-ahead/look-ahead';
import { takeFrom } from '../../processor/take/take';
import { sum } from '../../util/statistics';
import { type Entry, listCorpus, readRecording } from '../corpus/corpus';
import { type TakeFigures, takeFigures, type Transcribed } from '../corpus/take-score';
import { ablatable, type Transcriber } from './passes';
import { type Column, printTable, trialsOf } from './table';
import { type Variant, variantOf } from './variants';

/** `changed` counts the notes that differ in any way from those that all passes give, and `songs` the takes that sound like one. */
type Figure = keyof TakeFigures | 'changed' | 'songs';

interface TestSet {
  readonly title: string;
  readonly folder: string;
  readonly entries: readonly Entry[];
  readonly figures: readonly Figure[];
  readonly variants?: readonly Variant[];
}

interface Prepared extends Omit<Transcribed, 'notes'> {
  readonly transcribe: ReturnType<typeof ablatable>;
  /** The notes that all passes give, as JSON. */
  readonly whole: readonly string[];
}

/** A pass may touch one note in a thousand. Played at several speeds, the frames fall elsewhere, and there are more. */
const SPEEDS = [-6, -3, 0, 3, 6].map((cents) => ({ cents }));

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { corpus: { type: 'string' }, cases: { type: 'string' }, mix: { type: 'boolean' } },
});
const { corpus, cases, mix } = options;
if (!corpus) throw new Error('give the folder of recordings with --corpus');

const inCorpus = (
  title: string,
  names: RegExp,
  figures: readonly Figure[],
  variants?: readonly Variant[],
): TestSet => ({
  title,
  folder: corpus,
  entries: listCorpus(corpus).filter(({ name }) => names.test(name)),
  figures,
  variants,
});

/** A folder of `NAME.flac` and `NAME.csv`, with no index. */
function casesIn(folder: string): TestSet {
  const names = readdirSync(folder).flatMap((file) => /^(.*)\.flac$/.exec(file)?.[1] ?? []);
  const entries = names.map((name): Entry => ({ name, instrument: 'bass', kind: 'notes' }));
  return { title: 'cases', folder, entries, figures: ['F', 'changed'] };
}

const transcriber: Transcriber = mix
  ? { network: await loadMixNetwork(), decoding: MIX_DECODING, finishing: MIX_FINISHING }
  : { network: soloNetwork, decoding: SOLO_DECODING, finishing: withTuningCheck(SOLO_FINISHING) };

const sets: TestSet[] = mix
  ? [
      inCorpus('mixes', /^mixes\//, ['F', 'Foff', 'flagged', 'changed'], SPEEDS),
      inCorpus('real', /^real\//, ['F', 'stutter', 'changed']),
    ]
  : [
      inCorpus('real', /^real\//, ['F', 'stutter', 'flagged', 'changed'], SPEEDS),
      inCorpus('lines', /^lines\//, ['F', 'Foff', 'onsetMs', 'legato', 'changed']),
      inCorpus('hard-notes', /^hard-notes\//, ['F', 'changed']),
      inCorpus('noises', /^(noises|silence)\//, ['found', 'changed']),
      inCorpus('mixes', /^mixes\//, ['songs']),
      ...(cases ? [casesIn(cases)] : []),
    ];

async function columnOf({
  title,
  folder,
  entries,
  figures,
  variants = [{}],
}: TestSet): Promise<Column<string, Figure>> {
  const takes: Prepared[] = [];
  for (const entry of entries) {
    const recording = await readRecording(folder, entry);
    for (const { samples, rate, labels } of variants.map((variant) => variantOf(recording, variant))) {
      const transcribe = ablatable(transcriber, takeFrom([samples], rate));
      takes.push({ ...entry, labels, transcribe, whole: transcribe([]).notes.map((note) => JSON.stringify(note)) });
    }
  }
  const measure = (leftOut: readonly string[]): Record<Figure, number> => {
    const results = takes.map((take) => ({ ...take, ...take.transcribe(leftOut) }));
    const changes = results.map(({ notes, whole }) => {
      const known = new Set(whole);
      return Math.max(notes.length, whole.length) - notes.filter((note) => known.has(JSON.stringify(note))).length;
    });
    const songs = results.filter(({ soundsLikeMix }) => soundsLikeMix).length;
    return { ...takeFigures(results), changed: sum(changes), songs };
  };
  return { title, figures, measure };
}

// Without segmentation there are no notes to compare.
const names = Object.keys({ ...transcriber.decoding, ...transcriber.finishing }).filter((name) => name !== 'segment');
const trials = trialsOf(positionals, names);
const columns: Column<string, Figure>[] = [];
for (const set of sets) columns.push(await columnOf(set));
printTable('Left out', columns, trials);

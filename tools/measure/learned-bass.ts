// What learning a bass is worth: it is learned from the first half of each real part, and scored on the second.
import { parseArgs } from 'node:util';
import type { LearnedBass } from '../../music/learned-bass';
import type { Seconds } from '../../music/units';
import { learnBass, relearnBass } from '../../processor/fine-tuning/learn-bass';
import { weightsWith } from '../../processor/fine-tuning/weight-changes';
import { RULES } from '../../processor/live/hybrid/rules';
import { takeFrom } from '../../processor/take/take';
import { rounded } from '../../util/math';
import { score } from '../ablate/score';
import { type LabelledAudio, variantOf } from '../ablate/variants';
import { listCorpus, readRecording } from '../corpus/corpus';

const SHORTEST: Seconds = 28;
const FIGURES = ['right', 'extra', 'ms50', 'ms90', 'lowMs'] as const;

const { values: options } = parseArgs({ options: { corpus: { type: 'string' } } });
const { corpus } = options;
if (!corpus) throw new Error('give the folder of recordings with --corpus');

const rows: Record<string, LabelledAudio[]> = {};
for (const entry of listCorpus(corpus).filter(({ kind }) => kind === 'sure')) {
  const part = variantOf(await readRecording(corpus, entry), {});
  const duration = part.samples.length / part.rate;
  if (duration < SHORTEST) continue;
  const started = performance.now();
  const { bass } = await learnBass(takeFrom([part.samples.subarray(0, part.samples.length / 2)], part.rate));
  const size = bass ? `${JSON.stringify(bass).length} bytes` : 'no better';
  console.log(`${entry.name}: ${size}, after ${((performance.now() - started) / 1000).toFixed(0)} s`);
  const labels = part.labels.filter(({ onset }) => onset > duration / 2);
  const add = (row: string, used?: LearnedBass): void =>
    void (rows[row] ??= []).push({ ...part, labels, weights: used && weightsWith(used.network) });
  add('As it ships');
  add('Learned', bass);
  add('Learned again from its examples', bass && (await relearnBass(bass)));
}
console.table(
  Object.entries(rows).map(([network, parts]) => {
    const figures = score(parts, RULES);
    return { network, ...Object.fromEntries(FIGURES.map((name) => [name, rounded(figures[name], 1)])) };
  }),
);

// Scores a network's weights on what its recipe leaves out of training. See docs/training.md.
import { parseArgs } from 'node:util';
import { Field } from '../../util/field';
import { rounded } from '../../util/math';
import { printRow } from '../ablate/table';
import type { Recording } from '../corpus/corpus';
import { heardIn, readCheckpoint } from './checkpoint';
import { networkName, NETWORKS } from './networks';
import { SCORERS } from './scoring/scorers';
import { recordedSets, type TestSet } from './scoring/test-sets';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { corpus: { type: 'string' }, split: { type: 'string', default: 'validation' } },
});
const name = networkName(positionals.at(0));
const [{ recipe, path }, scorer] = [NETWORKS[name], SCORERS[name]];
const { corpus } = options;
if (!corpus) throw new Error('give the folder of recordings with --corpus');
const split = new Field(options.split, '--split').oneOf(['validation', 'report'] as const);
const selections = recipe.splits[split];
const files = positionals.length > 1 ? positionals.slice(1) : [path];
const checkpoints = files.map(readCheckpoint);
checkpoints.forEach((checkpoint, i) => {
  for (const heard of heardIn(checkpoint, selections)) console.warn(`${files[i]} has heard ${heard.name} in training.`);
});

function printScores(title: string, recordings: readonly Recording[]): void {
  const cells = checkpoints.map((weights) => {
    const figures = scorer.measure(recordings, weights) as Record<string, number>;
    return scorer.figures.map((figure) => rounded(figures[figure], 1)).join(', ');
  });
  printRow(title, [String(recordings.flatMap(({ labels }) => labels).length), ...cells]);
}

function printSets(title: string, sets: readonly TestSet[]): void {
  for (const set of sets) printScores(set.title, set.recordings);
  if (sets.length > 1)
    printScores(
      `**${title}**`,
      sets.flatMap(({ recordings }) => recordings),
    );
}

printRow(scorer.figures.join(', '), ['Notes', ...files]);
printRow('---', ['---', ...files.map(() => '---')]);
printSets('All recordings', await recordedSets(corpus, selections));
if (split === 'validation') printSets('All scenes', await scorer.scenes(corpus, selections));

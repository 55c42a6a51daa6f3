// Plays the corpus to the engine as a DAW would, and scores how it follows each part's take. docs/figures.md explains the figures.
// usage: follow.ts CORPUS [RULE...], where each rule is then switched off in turn, or `all` are.
import { RULES } from '../../processor/follow/rules';
import { printTable, trialsOf } from '../ablate/table';
import { listCorpus, readRecording } from '../corpus/corpus';
import { type Figure, FIGURES, measure, type Part, partOf, SCENES } from './follow-scenes';

type Rule = keyof typeof RULES;

const SWITCHES: { [Name in Rule]: Partial<(typeof RULES)[Name]> } = {
  novelty: { from: -1, full: 0 },
  proof: { anywhere: RULES.sinceBreak.proof },
  sinceBreak: { proof: RULES.proof.anywhere },
  guesses: { triedFor: -1 },
  opening: { residue: 0 },
  suspicion: { lasts: 0 },
  doubt: { deficit: Infinity },
  speedSteps: { size: 0 },
  loops: { before: -Infinity },
  bridging: { duration: -1 },
  dropouts: { lasts: 0 },
};

function without<Result>(rules: readonly Rule[], run: () => Result): Result {
  const kept = structuredClone(RULES);
  for (const rule of rules) Object.assign(RULES[rule], SWITCHES[rule]);
  const result = run();
  for (const rule of rules) Object.assign(RULES[rule], kept[rule]);
  return result;
}

const [corpus, ...names] = process.argv.slice(2);
if (!corpus) throw new Error('usage: npm run measure:follow -- CORPUS [RULE... | all]');
const parts: Part[] = [];
for (const entry of listCorpus(corpus).filter(({ name }) => name.startsWith('real/')))
  parts.push(await partOf(await readRecording(corpus, entry)));
const columns = Object.entries(SCENES).map(([title, scene]) => ({
  title,
  figures: FIGURES.filter((figure: Figure) => scene.figures.includes(figure)),
  measure: (rules: readonly Rule[]) => without(rules, () => measure(scene, parts)),
}));
const rules = Object.keys(SWITCHES) as Rule[];
printTable('Without', columns, names.length === 0 ? [] : trialsOf(names[0] === 'all' ? [] : names, rules));

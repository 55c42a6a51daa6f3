// Lowdown, its three paper estimators and pitchy, in one Chromium host. See docs/figures.md.
import { mkdirSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { PARAMETERS } from '../../music/parameters';
import { frequencyOf, pitchName } from '../../music/pitch';
import type { Seconds } from '../../music/units';
import { groupBy, minBy, range } from '../../util/arrays';
import { rounded } from '../../util/math';
import { median } from '../../util/statistics';
import { launchChromium } from '../browser/chromium';
import type * as Rig from '../browser/rig';
import { bundleScript, serveSite } from '../browser/site';
import {
  countStutters,
  delaysOf,
  liveFigures,
  type LiveFigures,
  matchFirstNotes,
  notesOf,
  type Outcome,
} from '../corpus/live-score';
import { longTake } from './long-take';
import { plot, type Series } from './plot';
import { gatherProgramme, RATE, scoredNotes } from './programme';
import { costOf, type Reading, readTrace, TRACE_CATEGORIES } from './trace';

const CONFIDENCES = [0.5, 0.7, 0.8, 0.9, 0.95, 0.98, 0.995];
const PITCHY_SETTINGS = [2048, 4096].flatMap((window) =>
  [
    [1, 3],
    [1, 6],
    [2, 3],
    [4, 2],
  ].map(([blocksPerFrame, votes]) => ({ window, blocksPerFrame, votes })),
);
/** Cost is traced over the beginning of the programme, after a warm-up in which the engine compiles the code. */
const WARM_UP: Seconds = 80;
const TRACED: Seconds = 40;
const READINGS = 5;
const BLOCK_MICROSECONDS = (1e6 * 128) / RATE;

interface Contender {
  readonly name: string;
  readonly path: string;
  readonly settings: Record<string, number>;
  readonly state?: unknown;
}

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    corpus: { type: 'string' },
    names: { type: 'string', default: '^real/' },
    plots: { type: 'string', default: '.cache/bench' },
  },
});
const programme = await gatherProgramme(options.corpus ?? positionals.at(0), new RegExp(options.names));
const { samples, labels } = programme;
const traced = new Float32Array((WARM_UP + TRACED) * RATE).map(
  (_, i) => samples[(i % (TRACED * RATE)) % samples.length],
);
const site = await serveSite({ '/lowdown/': 'dist' });
site.files
  .set('/rig.js', await bundleScript('tools/browser/rig.ts'))
  .set('/pitchy.js', await bundleScript('tools/bench/pitchy-wam.ts'))
  .set('/pitchy-processor.js', await bundleScript('tools/bench/pitchy-processor.ts', 'iife'))
  .set('/all', new Uint8Array(samples.buffer))
  .set('/traced', new Uint8Array(traced.buffer));
const browser = await launchChromium(undefined, '--js-flags=--expose-gc');

async function render(
  { path, settings, state }: Contender,
  audioUrl: string,
  collectAt?: Seconds,
): ReturnType<typeof Rig.render> {
  const page = await browser.newPage();
  await page.goto(`${site.origin}/index.html`);
  const job: Rig.Rendering = { pluginUrl: path, audioUrl, rate: RATE, settings, state, collectAt };
  return page
    .evaluate<Awaited<ReturnType<typeof Rig.render>>>(
      `import('/rig.js').then((rig) => rig.render(${JSON.stringify(job)}))`,
    )
    .finally(() => page.close());
}

async function measureAccuracy(
  contender: Contender,
): Promise<Contender & { figures: LiveFigures & { stutter: number }; outcomes: Outcome[] }> {
  const notes = notesOf(await render(contender, '/all'));
  const scored = scoredNotes(programme, notes);
  const outcomes = matchFirstNotes(labels, scored);
  const stutter = (100 * countStutters(notes)) / notes.length;
  return { ...contender, outcomes, figures: { ...liveFigures(outcomes, scored.length), stutter } };
}

async function measureCost(contender: Contender): Promise<Reading> {
  await browser.startTracing(undefined, { categories: TRACE_CATEGORIES });
  await render(contender, '/traced', WARM_UP);
  return readTrace(await browser.stopTracing());
}

async function inTurn<Item, Result>(items: readonly Item[], work: (item: Item) => Promise<Result>): Promise<Result[]> {
  const results: Result[] = [];
  for (const item of items) results.push(await work(item));
  return results;
}

const lowdown = (name: string, settings: Contender['settings']): Contender => ({
  name,
  path: '/lowdown/index.js',
  settings,
});
const pitchy = (settings: Contender['settings']): Contender => ({ name: 'pitchy', path: '/pitchy.js', settings });
console.log(
  `${labels.length} notes, ${(samples.length / RATE).toFixed(0)} s; Chromium ${browser.version()} on ${cpus()[0].model}`,
);

// The best settings have the fewest faults, where one in a hundred is worth 5 ms.
const peer = minBy(
  await inTurn(PITCHY_SETTINGS.map(pitchy), measureAccuracy),
  ({ figures }) => 100 - figures.right + figures.extra + figures.ms50 / 5,
);
const contenders = [
  ...(await inTurn(
    PARAMETERS.estimator.choices.map((name, estimator) => lowdown(name, { estimator })),
    measureAccuracy,
  )),
  peer,
];
const sweep = await inTurn(
  CONFIDENCES.map((confidence) => lowdown(String(confidence), { confidence })),
  measureAccuracy,
);
// pitchy's cost is in proportion to how often it is asked, so it is also measured at the hybrid's own pace.
const costed = [
  ...contenders,
  lowdown('Hybrid and the synth', { synth: 1 }),
  { ...lowdown('Hybrid, searching an hour’s take', {}), state: longTake(traced, RATE, false) },
  { ...lowdown('Hybrid, following it on the synth', { synth: 1 }), state: longTake(traced, RATE, true) },
  { ...pitchy({ blocksPerFrame: 1 }), name: 'pitchy, every block' },
  { ...pitchy({ window: 0 }), name: 'An empty processor' },
];
// The contenders take turns, so that a busy spell of the machine falls on all alike.
const rounds = await inTurn(range(1, READINGS), () => inTurn(costed, measureCost));
const costs = costed.map((_, i) => costOf(rounds.map((round) => round[i])));
const idle = costs[costs.length - 1];
await browser.close();

const table = (rows: readonly (readonly [string, object])[]): void => {
  console.table(
    Object.fromEntries(
      rows.map(([name, row]) => [
        name,
        Object.fromEntries(
          Object.entries(row).map(([key, value]: [string, number]) => [key, rounded(value, key.includes('÷') ? 2 : 1)]),
        ),
      ]),
    ),
  );
};
console.log(`pitchy's best settings: ${JSON.stringify(peer.settings)}`);
table(contenders.map(({ name, figures }) => [name, { ...figures, 'ms50 ÷ pitchy': figures.ms50 / peer.figures.ms50 }]));
console.log(`Cost of a block, at its quickest of ${READINGS} runs. The ratio leaves out the empty processor's share.`);
table(
  costs.map(({ mean, p999, worst, bytes }, i) => [
    costed[i].name,
    {
      'mean µs': mean,
      'mean ÷ pitchy': (mean - idle.mean) / (costs[costed.indexOf(peer)].mean - idle.mean),
      '99.9% µs': p999,
      '99.9% as % of block': (100 * p999) / BLOCK_MICROSECONDS,
      'worst µs': worst,
      'bytes a second': bytes / TRACED,
    },
  ]),
);
console.log('The hybrid, by confidence:');
table(sweep.map(({ name, figures }) => [name, figures]));

const byPitch = ({ name, outcomes }: (typeof contenders)[number]): Series => {
  const groups = [...groupBy(delaysOf(outcomes), ({ pitch }) => pitch)]
    .filter(([pitch, { length }]) => length >= 3 && pitch <= 58)
    .sort(([a], [b]) => a - b);
  return { name, points: groups.map(([pitch, delays]) => [pitch, median(delays.map(({ delay }) => delay))]) };
};
mkdirSync(options.plots, { recursive: true });
writeFileSync(
  `${options.plots}/right-against-latency.svg`,
  plot(
    { title: 'Median attack to note-on (ms)', from: 10, until: 110, step: 10 },
    { title: 'Right notes (%)', from: 40, until: 100, step: 10 },
    [
      { name: 'Hybrid, by confidence', points: sweep.map(({ name, figures }) => [figures.ms50, figures.right, name]) },
      ...contenders.slice(1).map(({ name, figures }): Series => ({ name, points: [[figures.ms50, figures.right]] })),
    ],
  ),
);
writeFileSync(
  `${options.plots}/latency-against-pitch.svg`,
  plot(
    { title: 'Pitch', from: 23, until: 58, step: 5, name: pitchName },
    { title: 'Median attack to note-on (ms)', from: 0, until: 120, step: 20 },
    [
      ...contenders.map(byPitch),
      { name: 'One period', isDashed: true, points: range(23, 58).map((pitch) => [pitch, 1000 / frequencyOf(pitch)]) },
    ],
  ),
);
console.log(`The plots are in ${options.plots}.`);

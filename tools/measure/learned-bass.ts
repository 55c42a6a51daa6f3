// What learning a bass is worth: it is learned from the first part of some playing, and scored on the rest.
import { parseArgs } from 'node:util';
import type { LearnedBass } from '../../music/learned-bass';
import { type Note, USUAL_VELOCITY } from '../../music/note';
import type { Seconds } from '../../music/units';
import { learnBass, relearnBass } from '../../processor/fine-tuning/learn-bass';
import { weightsWith } from '../../processor/fine-tuning/weight-changes';
import { RULES } from '../../processor/live/hybrid/rules';
import { isNote } from '../../processor/loss-and-targets/scene';
import { takeFrom } from '../../processor/take/take';
import { rounded } from '../../util/math';
import { Random } from '../../util/random';
import { score } from '../ablate/score';
import { printRow } from '../ablate/table';
import { type LabelledAudio, variantOf } from '../ablate/variants';
import { readBasses } from '../trainer/bass/basses';
import { liveScene } from '../trainer/live/scene';
import { BASS_SPLITS } from '../trainer/recipes/splits';
import { HARD_KINDS, PLAIN, recordingOf } from '../trainer/scoring/test-sets';
import { named, readSelection } from '../trainer/selections';

interface Player {
  readonly title: string;
  readonly playing: LabelledAudio;
  /** The playing is learned from up to this time. */
  readonly learnedUntil: Seconds;
  /** All its notes, if they are known. */
  readonly notes?: readonly Note[];
}

const SHORTEST_PART: Seconds = 28;
const LINE = { duration: 90 satisfies Seconds, learnedUntil: 30 satisfies Seconds, seeds: [1, 2] };
const KINDS = ['dark and legato', 'upright', 'amplifier'];
const FIGURES = ['right', 'extra', 'ms50', 'ms90'] as const;

async function realPlayers(corpus: string): Promise<Player[]> {
  const players: Player[] = [];
  for (const selection of named(BASS_SPLITS.report, /^real/)) {
    const playing = variantOf(await readSelection(corpus, selection), {});
    const duration = playing.samples.length / playing.rate;
    if (duration >= SHORTEST_PART) players.push({ title: selection.name, playing, learnedUntil: duration / 2 });
  }
  return players;
}

/** Each is one player with one rig, on the bass of which training has heard nothing. */
async function splicedPlayers(corpus: string): Promise<Player[]> {
  const basses = await readBasses(corpus, named(BASS_SPLITS.validation, /dark-finger|response/));
  const { duration, learnedUntil, seeds } = LINE;
  return KINDS.flatMap((kind) =>
    seeds.map((seed): Player => {
      const shares = { ...PLAIN, idle: 0, cold: 0, ...HARD_KINDS[kind] };
      const scene = liveScene(basses, shares, { duration, tuning: 0 }, new Random(seed));
      const notes = scene.labels.filter(isNote).map(({ kind: how, onset, offset, pitch }): Note => {
        return { onset, offset, pitch, velocity: USUAL_VELOCITY, technique: how === 'slurred' ? 'hammer' : undefined };
      });
      return { title: `${kind} ${seed}`, playing: recordingOf(kind, scene), learnedUntil, notes };
    }),
  );
}

/** What is learned in each way. There is nothing where learning was no help. */
async function learnedBy({ playing, learnedUntil, notes }: Player): Promise<(LearnedBass | undefined)[]> {
  const take = takeFrom([playing.samples.subarray(0, learnedUntil * playing.rate)], playing.rate);
  const { bass } = await learnBass(take);
  const corrected = notes ? (await learnBass(take, { notes })).bass : bass;
  return [undefined, bass, corrected, options.again && bass ? await relearnBass(bass) : undefined];
}

function restOf({ playing, learnedUntil }: Player, bass: LearnedBass | undefined): LabelledAudio {
  const labels = playing.labels.filter(({ onset }) => onset > learnedUntil);
  // As in a part of which only some notes are labelled, only what is sent within them is scored.
  return { ...playing, kind: 'sure', labels, weights: bass && weightsWith(bass.network) };
}

function printScores(title: string, columns: readonly (readonly LabelledAudio[])[]): void {
  const scores = columns.map((parts) => score(parts, RULES));
  printRow(
    title,
    scores.map((figures) => FIGURES.map((name) => rounded(figures[name], 1)).join(', ')),
  );
}

const { values: options } = parseArgs({ options: { corpus: { type: 'string' }, again: { type: 'boolean' } } });
if (!options.corpus) throw new Error('give the folder of recordings with --corpus');
const columns = ['As it ships', 'Learned', 'From corrected notes', ...(options.again ? ['Learned again'] : [])];
printRow(FIGURES.join(', '), columns);
for (const [title, gather] of Object.entries({ 'Real parts': realPlayers, 'Spliced lines': splicedPlayers })) {
  const all = columns.map((): LabelledAudio[] => []);
  for (const player of await gather(options.corpus)) {
    const learned = await learnedBy(player);
    const rests = columns.map((_, i) => restOf(player, learned[i]));
    rests.forEach((rest, i) => all[i].push(rest));
    printScores(
      player.title,
      rests.map((rest) => [rest]),
    );
  }
  printScores(`**${title}**`, all);
}

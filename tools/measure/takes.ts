// The figures of takes that the notes alone do not show: rhythm, tempo, slurs, and Gao's measures. See docs/figures.md.
import { parseArgs } from 'node:util';
import type { Note } from '../../music/note';
import { takeFrom } from '../../processor/take/take';
import { transcribe } from '../../processor/take/transcribe';
import { compare } from '../../score/compare';
import { arrange, type ArrangeOptions } from '../../score/piece';
import { QUARTER } from '../../score/time/meter';
import { quantise } from '../../score/time/quantise';
import { typicalBpm } from '../../score/time/tempo-map';
import { rounded } from '../../util/math';
import { listCorpus, readRecording, type Recording } from '../corpus/corpus';
import { isSlurred, matchNotes } from '../corpus/take-score';

const {
  values: { corpus },
} = parseArgs({ options: { corpus: { type: 'string' } } });
if (!corpus) throw new Error('give the folder of recordings with --corpus');

/** How many labelled notes are written in their place, and how many at their length. Beat 0 is the first downbeat. */
function rhythmOf({ labels }: Recording, notes: readonly Note[], options: ArrangeOptions): number[] {
  const piece = arrange(notes, options);
  const written = new Map(quantise(piece).map((note) => [note.played, note]));
  const matches = matchNotes(labels, piece.notes).map((note) => note && written.get(note));
  const isNear = (ticks: number, quarters: number = NaN): boolean => Math.abs(ticks / QUARTER - quarters) < 0.01;
  return [
    matches.filter((note, i) => note && isNear(note.start, labels[i].beat)).length,
    matches.filter((note, i) => note && isNear(note.end - note.start, labels[i].beats)).length,
  ];
}

/** Of the slurred notes and of the plucked ones: how many there are, and how many are marked with a technique. */
const marks = { slurred: { notes: 0, marked: 0 }, plucked: { notes: 0, marked: 0 } };

function countMarks(recording: Recording, notes: readonly Note[]): void {
  matchNotes(recording.labels, notes).forEach((note, i) => {
    const count = isSlurred(recording, i) ? marks.slurred : marks.plucked;
    count.notes++;
    count.marked += Number(note?.technique !== undefined);
  });
}

const totals = { notes: 0, files: 0, tempi: 0, beat: [0, 0], gao: [0, 0] };
for (const entry of listCorpus(corpus).filter(({ name }) => /^(graded|lines)\//.test(name))) {
  const recording = await readRecording(corpus, entry);
  const { bpm } = entry;
  if (!bpm) continue;
  const { notes } = await transcribe(takeFrom([recording.samples], recording.rate));
  if (entry.name.startsWith('lines/')) countMarks(recording, notes);
  for (const rhythm of ['beat', 'gao'] as const)
    rhythmOf(recording, notes, { bpm, rhythm }).forEach((count, i) => (totals[rhythm][i] += count));
  const estimate = typicalBpm(arrange(notes).tempo);
  const isRight = [0.5, 1, 2].some((factor) => Math.abs(estimate / (factor * bpm) - 1) <= 0.02);
  if (!isRight) console.log(`${entry.name}: ${rounded(estimate, 1)} bpm for ${bpm}`);
  Object.assign(totals, {
    notes: totals.notes + recording.labels.length,
    files: totals.files + 1,
    tempi: totals.tempi + Number(isRight),
  });
}
const percent = (share: number): number => rounded(100 * share, 1);
const row = ([position, length]: number[]): object => ({
  position: percent(position / totals.notes),
  length: percent(length / totals.notes),
});
console.log(`With the tempo given, of ${totals.notes} notes:`);
console.table({ 'following the beat': row(totals.beat), "Gao's rule": row(totals.gao) });
console.log(`Without it, the tempo is within 2%, or its half or double, in ${totals.tempi} of ${totals.files} files.`);
console.table(marks);

const gaoRows: Record<string, object> = {};
for (const entry of listCorpus(corpus).filter(({ name }) => /piano-(twinkle|yankee)/.test(name))) {
  const { samples, rate, labels } = await readRecording(corpus, entry);
  const reference = arrange(
    labels.map((label) => ({ ...label, velocity: 90 })),
    { instrument: 'piano', bpm: entry.bpm },
  );
  for (const [estimator, rhythm] of [
    ['gao', 'gao'],
    ['bank', 'beat'],
  ] as const) {
    const { notes } = await transcribe(takeFrom([samples], rate), { instrument: 'piano', estimator });
    const result = compare(arrange(notes, { instrument: 'piano', rhythm }), reference);
    gaoRows[`${entry.name}, ${estimator}`] = {
      note: percent(result.noteAccuracy),
      beat: percent(result.beatAccuracy),
      onset: percent(result.onsetAccuracy),
      offset: percent(result.offsetAccuracy),
    };
  }
}
console.table(gaoRows);

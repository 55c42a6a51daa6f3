// Every learned bass that has been in use, so that learning or loading another loses none.
import { entries, update } from 'idb-keyval';
import type { KeptBass } from '../../gui/ports';
import { type LearnedBass, learnedBassFrom } from '../../music/learned-bass';
import { collectingProblems, Field } from '../../util/field';
import { askToPersist, database, keyFor } from './database';

const RECORD_VERSION = 1;

const basses = database('lowdown-basses', 'basses');

/** Its examples stay the same under another name, and for another network. */
export function isSameBass(a: LearnedBass | undefined, b: LearnedBass | undefined): boolean {
  return a?.examples.sound.values === b?.examples.sound.values;
}

/** A bass that is there already keeps its date. */
export async function storeBass({ bass, learnedAt }: KeptBass): Promise<void> {
  askToPersist();
  const renewed = (old?: { learnedAt?: number }): object => ({
    version: RECORD_VERSION,
    learnedAt: old?.learnedAt ?? learnedAt,
    learnedBass: bass,
  });
  await update(await keyFor(new Blob([bass.examples.sound.values])), renewed, basses);
}

/** One that cannot be read stays in the store, and is not listed. */
export async function listBasses(): Promise<KeptBass[]> {
  const { attempt } = collectingProblems();
  const keptFrom = (record: Field): KeptBass => ({
    bass: learnedBassFrom(record.get('learnedBass')),
    learnedAt: record.get('learnedAt').number(0, 8e15),
  });
  return (await entries(basses)).flatMap(([, record]) => attempt(() => keptFrom(new Field(record))) ?? []);
}

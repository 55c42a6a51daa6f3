// The user's own presets of the built-in synth. Each is a record of its own, so that two windows lose none of each other's.
import { del, set, values } from 'idb-keyval';
import { presetsFrom, storedPresets } from '../../music/preset-file';
import { nameKeyOf, type Preset } from '../../music/sounds';
import { collectingProblems, Field } from '../../util/field';
import { askToPersist, database } from './database';

const presets = database('lowdown-presets', 'presets');

export async function storePreset(preset: Preset): Promise<void> {
  askToPersist();
  await set(nameKeyOf(preset.name), storedPresets([preset]), presets);
}

export function deletePreset(name: string): Promise<void> {
  return del(nameKeyOf(name), presets);
}

/** One that cannot be read stays in the store, and is not listed. */
export async function listPresets(): Promise<Preset[]> {
  const { attempt } = collectingProblems();
  return (await values(presets)).flatMap((record) => attempt(() => presetsFrom(new Field(record))) ?? []);
}

// The user's own presets as JSON. docs/synth.md describes the format.
import { Field } from '../util/field';
import { parseJson } from '../util/text';
import { constrain, PARAMETERS } from './parameters';
import { type Sound, SOUND_IDS } from './sound-parameters';
import { DEFAULT_SOUND, type Preset } from './sounds';

const VERSION = 1;
export const LONGEST_PRESET_NAME = 40;
const MOST_PRESETS = 1000;

export function presetNameFrom(field: Field): string {
  const name = field.text().replace(/\s+/g, ' ').trim();
  return name !== '' && name.length <= LONGEST_PRESET_NAME
    ? name
    : field.refuse(`1 to ${LONGEST_PRESET_NAME} characters`);
}

/** What it leaves out is as in the first preset. */
export function soundFrom(field: Field): Sound {
  const sound = { ...DEFAULT_SOUND };
  for (const name of field.names()) {
    const id =
      SOUND_IDS.find((each) => each === name) ?? field.get(name).refuse('left out, since it is no part of a sound');
    const [member, { min, max }] = [field.get(id), PARAMETERS[id]];
    sound[id] = constrain(id, member.number(min, max));
  }
  return sound;
}

export function presetsFrom(document: Field): Preset[] {
  const version = document.get('version').integer(1, 1_000_000);
  if (version > VERSION)
    throw new Error(`it is of version ${version}, from a newer Lowdown than this, which knows version ${VERSION}`);
  return document
    .get('presets')
    .list(1, MOST_PRESETS)
    .map((preset) => ({ name: presetNameFrom(preset.get('name')), sound: soundFrom(preset.get('sound')) }));
}

export function storedPresets(presets: readonly Preset[]): object {
  return { version: VERSION, presets };
}

export function readPresets(bytes: Uint8Array): Preset[] {
  return presetsFrom(new Field(parseJson(bytes)));
}

export function writePresets(presets: readonly Preset[]): string {
  return `${JSON.stringify(storedPresets(presets), undefined, 2)}\n`;
}

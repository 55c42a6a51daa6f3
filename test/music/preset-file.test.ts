import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readPresets, writePresets } from '../../music/preset-file';
import { DEFAULT_SOUND, SOUNDS } from '../../music/sounds';
import { encodeText } from '../../util/text';

const text = readFileSync('test/fixtures/presets-1.json', 'utf8');
const read = (document) => readPresets(encodeText(typeof document === 'string' ? document : JSON.stringify(document)));

it('opens saved presets of version 1, whole, also as Windows saves them', () => {
  expect(writePresets(read(text))).toBe(text);
  expect(read(`\uFEFF${text.replaceAll('\n', '\r\n')}`)).toEqual(JSON.parse(text).presets);
});

it('holds every one of Lowdown’s own as it is', () => expect(read(writePresets(SOUNDS))).toEqual(SOUNDS));

it('fills in what a preset leaves out', () =>
  expect(read({ version: 1, presets: [{ name: ' Dark\n one ', sound: { cutoff: 90 } }] })).toEqual([
    { name: 'Dark one', sound: { ...DEFAULT_SOUND, cutoff: 90 } },
  ]));

it.each([
  [{ version: 2, presets: [] }, 'from a newer Lowdown'],
  [{ version: 1 }, '"presets" is missing'],
  [{ version: 1, presets: [{ name: ' ', sound: {} }] }, '"presets[0].name" must be 1 to 40 characters'],
  [
    { version: 1, presets: [{ name: 'A', sound: { cutoff: 1 } }] },
    '"presets[0].sound.cutoff" must be a number from 60',
  ],
  [{ version: 1, presets: [{ name: 'A', sound: { gate: -20 } }] }, '"presets[0].sound.gate" must be left out'],
])('refuses %j', (document, message) => expect(() => read(document)).toThrow(message));

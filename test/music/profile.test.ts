import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { INSTRUMENTS } from '../../music/instrument';
import { readProfile, writeProfile } from '../../music/profile';
import { damaged, isExplained } from '../support/fuzz';

const text = writeProfile(INSTRUMENTS.guitar);
const changed = (changes) => () => readProfile(Buffer.from(JSON.stringify({ ...JSON.parse(text), ...changes })));

it.each(Object.values(INSTRUMENTS))('writes and reads $name', (instrument) => {
  expect(readProfile(Buffer.from(writeProfile(instrument)))).toEqual(instrument);
});

it('opens a saved profile of version 1, whole', () => {
  const saved = readFileSync('test/fixtures/profile-1.json');
  expect({ version: 1, ...readProfile(saved) }).toEqual(JSON.parse(saved.toString()));
});

it.each([
  ['a byte-order mark and CRLF', Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
])('reads a profile saved with %s', (_, bytes) => expect(readProfile(bytes)).toEqual(INSTRUMENTS.guitar));

it.each([
  [{ version: 2 }, '"version" is 2'],
  [{ version: undefined }, '"version" is missing'],
  [{ highest: 20 }, '"highest" must be a whole number from 38'],
  [{ harmonicWeights: [1, 'x'] }, '"harmonicWeights[1]" must be a number'],
  [{ clef: 'alto' }, '"clef" must be one of bass, treble, grand'],
  [{ learned: [1, 2] }, '"learned" must be a list'],
])('names the field in %j', (changes, message) => expect(changed(changes)).toThrow(message));

it('reads or explains any damaged profile', () => {
  const check = (bytes) => {
    try {
      readProfile(bytes);
    } catch (error) {
      expect(isExplained(error), String(error)).toBe(true);
    }
  };
  fc.assert(fc.property(damaged(Buffer.from(text)), check), { seed: 1, numRuns: 300 });
});

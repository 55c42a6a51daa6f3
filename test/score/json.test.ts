import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { INSTRUMENTS } from '../../music/instrument';
import { pieceFrom } from '../../score/files/imported';
import { readScore, writeScore } from '../../score/files/scores';
import { arrange } from '../../score/piece';

const saved = JSON.parse(readFileSync('test/fixtures/export-1.json', 'utf8'));
const opened = (document) => pieceFrom(readScore(Buffer.from(JSON.stringify(document))));
const exported = (piece) => JSON.parse(Buffer.from(writeScore(piece, 'json')).toString());

it('opens an export of version 1 whole, and writes it again with all that it had', () => {
  expect(exported(opened(saved))).toMatchObject(saved);
});

it('keeps the voices of chords, and the name and strings of a profile', () => {
  const notes = [52, 64].map((pitch) => ({ onset: 0, offset: 1, pitch, velocity: 80, voice: pitch > 60 ? 0 : 1 }));
  const instrument = { ...INSTRUMENTS.guitar, name: 'Open D', strings: [38, 45, 50, 54, 57, 62] };
  expect(opened(exported(arrange(notes, { instrument })))).toMatchObject({ notes, instrument });
});

it.each([
  [{ version: 2 }, 'from a newer Lowdown'],
  [{ notes: [{ ...saved.notes[0], pitch: 'low' }] }, '"notes[0].pitch" must be a whole number'],
  [{ strings: 4 }, '"strings" must be a list'],
  [{ time: '4/5' }, '4/5'],
])('names what is wrong in an export with %j', (fault, message) => {
  expect(() => opened({ ...saved, ...fault })).toThrow(message);
});

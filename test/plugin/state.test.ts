import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readState, writeState } from '../../plugin/state';

const saved = () => JSON.parse(readFileSync('test/fixtures/state-1.json', 'utf8'));

it('opens a saved state of version 1, whole', () => {
  const { state, problems } = readState(saved());
  expect(problems).toEqual([]);
  expect(writeState(state)).toEqual(saved());
});

it('keeps what is valid, and names what is not', () => {
  const stored = saved();
  Object.assign(stored.settings, { transpose: 'high', channel: 99, colour: 1 });
  stored.take.piece.notes[1].pitch = -4;
  stored.take.piece.meter = null;
  const { state, problems } = readState(stored);
  expect(state.settings).toMatchObject({ channel: 16, confidence: stored.settings.confidence });
  expect(state.take.piece.notes).toHaveLength(stored.take.piece.notes.length - 1);
  expect(problems.map((problem) => /"(.*?)"/.exec(problem)[1])).toEqual([
    'settings.transpose',
    'settings.channel',
    'settings.colour',
    'take.piece.notes[1].pitch',
    'take.piece.meter',
  ]);
});

it('takes what it knows from a newer version, and says so', () => {
  const { state, problems } = readState({ version: 7, settings: { transpose: 12 } });
  expect(state.settings).toEqual({ transpose: 12 });
  expect(problems).toEqual([expect.stringContaining('version 7')]);
});

it('never throws', () => {
  const mixed = fc.record({
    version: fc.anything(),
    settings: fc.anything(),
    takeOptions: fc.anything(),
    take: fc.record({ piece: fc.record({ notes: fc.array(fc.anything()) }) }),
  });
  fc.assert(
    fc.property(
      fc.oneof(fc.anything(), mixed),
      (stored) => void expect(readState(stored).problems.length).toBeGreaterThan(0),
    ),
    { seed: 6, numRuns: 200 },
  );
});

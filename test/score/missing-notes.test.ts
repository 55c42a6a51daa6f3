// A file has every note, or the user is told which it lacks.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { pitchedNotes } from '../../music/note';
import { FORMATS } from '../../score/files/formats';
import { missingFrom, readAnyScore, writeAnyScore, writeScore } from '../../score/files/scores';
import { arrange } from '../../score/piece';

const pieceOf = (pairs, options) =>
  arrange(
    pairs.map(([onset, pitch, dead], i) => ({
      onset,
      offset: Math.max(onset + 0.01, pairs[i + 1]?.[0] ?? onset + 0.5),
      pitch,
      velocity: 90,
      dead,
    })),
    { bpm: 120, downbeat: 0, tuning: '4-string', swing: 'off', ...options },
  );
const notesIn = async (piece, format, options) =>
  (await readAnyScore(await writeAnyScore(piece, format, options))).parts.flatMap(({ notes }) => pitchedNotes(notes));

it.each(['musicxml', 'gp', 'midi'])('has in %s every note that it does not name as missing', async (format) => {
  const step = fc.tuple(fc.constantFrom(0.002, 0.02, 0.04, 0.07, 0.12, 0.25), fc.constantFrom(26, 28, 29, 33, 33, 33));
  const check = async (steps, grid) => {
    let time = 0;
    const piece = pieceOf(
      steps.map(([gap, pitch]) => [(time += gap), pitch]),
      { grid },
    );
    const { folded, unreachable } = FORMATS[format].findMissing(piece, { quantize: true });
    expect(await notesIn(piece, format, { quantize: true })).toHaveLength(
      steps.length - folded.length - unreachable.length,
    );
  };
  const grids = fc.constantFrom('auto', 'auto', '1/8', '1/16T');
  await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 6, maxLength: 16 }), grids, check), {
    seed: 2,
    numRuns: 60,
  });
});

it('writes both notes of a quick repeat that straddles a beat', async () => {
  const onsets = [0, 0.475, 0.52, 1];
  const piece = pieceOf(onsets.map((onset) => [onset, 33]));
  expect(missingFrom(piece, 'musicxml')).toBeUndefined();
  expect((await notesIn(piece, 'musicxml')).map(({ onset }) => onset)).toEqual(
    onsets.map((onset) => expect.closeTo(onset, 1)),
  );
});

it('writes a note, and not the dead one that shares its place', async () => {
  const piece = pieceOf([
    [0, 36],
    [0.5, 33, true],
    [0.505, 33],
    [1, 38],
  ]);
  expect((await notesIn(piece, 'musicxml')).map(({ pitch }) => pitch)).toEqual([36, 33, 38]);
});

it('names the notes that the strings cannot reach, in the tab too, and finds a tuning that does', () => {
  const piece = pieceOf([
    [0, 28],
    [2, 26],
    [3, 33],
  ]);
  expect(missingFrom(piece, 'gp')).toEqual({
    text: 'lacks 1 note that the strings E A D G cannot reach (D1 at 2.00 s)',
    remedy: { tuning: [26, 33, 38, 43] },
  });
  expect(missingFrom(piece, 'musicxml')).toBeUndefined();
  expect(new TextDecoder().decode(writeScore(piece, 'txt'))).toContain('cannot reach them\nBar 2: D1\n');
});

it('offers a finer grid for notes that a coarse one folds', () => {
  const eighths = pieceOf(
    [0, 0.24, 0.5, 0.74, 1].map((onset) => [onset, 33]),
    { grid: '1/4' },
  );
  expect(missingFrom(eighths, 'musicxml')).toMatchObject({
    text: expect.stringContaining('on the same place'),
    remedy: { grid: 'auto' },
  });
  expect(missingFrom(eighths, 'midi')).toBeUndefined();
});

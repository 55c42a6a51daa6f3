// The edits that go by the grid. At 120 beats a minute, a bar lasts two seconds.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { copy, duplicate, paste } from '../../score/clipboard';
import { DoubtRound } from '../../score/doubt-round';
import { applyEdits, identified, scaleVelocities, trimStart } from '../../score/edits';
import { quantiseNotes, splitOnGrid } from '../../score/grid-edits';
import { steadyTempo } from '../../score/time/tempo-map';
import { rounded } from '../../util/math';
import { draftOf } from '../support/takes';

const pieceOf = (rows, piece) =>
  draftOf(
    rows.map(([onset, offset, pitch = 33, more]) => ({ onset, offset, pitch, velocity: 90, ...more })),
    { piece },
  ).piece;
const after = (piece, change) => applyEdits(piece.notes, identified(change));
const rowsOf = (notes) => notes.map(({ onset, offset, pitch }) => [rounded(onset, 3), rounded(offset, 3), pitch]);

describe('copying', () => {
  const riff = pieceOf([
    [0.01, 0.4, 33],
    [0.77, 1.1, 36],
    [2, 4.2, 28],
    [4.5, 4.9, 29],
    [5.5, 6, 31],
  ]);

  it('keeps the feel, replaces what it covers, and ends the note before', () =>
    expect(rowsOf(after(riff, paste(riff, copy(riff, riff.notes.slice(0, 2)), 3.96))).slice(2)).toEqual([
      [2, 4.01, 28],
      [4.01, 4.4, 33],
      [4.77, 5.1, 36],
      [5.5, 6, 31],
    ]));

  it('takes the tempo of the take that it is pasted into', () => {
    const slow = pieceOf([], { tempo: steadyTempo(60) });
    expect(rowsOf(after(slow, paste(slow, copy(riff, riff.notes.slice(0, 2)), 4)))).toEqual([
      [4.02, 4.8, 33],
      [5.54, 6.2, 36],
    ]);
  });

  it('leaves the other notes of a chord', () => {
    const chords = pieceOf([
      [0, 1, 60, { voice: 0 }],
      [2, 3, 48, { voice: 1 }],
    ]);
    expect(rowsOf(after(chords, paste(chords, copy(chords, [chords.notes[0]]), 2))).slice(1)).toEqual([
      [2, 3, 48],
      [2, 3, 60],
    ]);
  });

  it.each([
    ['an eighth on the next eighth', [[0, 0.22]], 0.25],
    ['a short quarter on the next beat', [[0, 0.4]], 0.5],
    [
      'a riff that ends in a rest on the next bar',
      [
        [0, 0.4],
        [1, 1.4],
      ],
      2,
    ],
    [
      'two bars after two',
      [
        [0, 0.4],
        [3.75, 4.02],
      ],
      4,
    ],
  ])('duplicates %s', (_, rows, delay) => {
    const piece = pieceOf(rows);
    expect(after(piece, duplicate(piece, piece.notes)).slice(rows.length)).toMatchObject(
      rows.map(([onset]) => ({ onset: expect.closeTo(onset + delay) })),
    );
  });
});

it('trims a start, and leaves the end and the bend where they were', () => {
  const piece = pieceOf([[1, 1.1, 33, { curve: [0, 10, 20, 30, 40] }]]);
  expect([0.04, -0.02, 5].map((later) => trimStart(piece.notes, later).added[0])).toMatchObject([
    { onset: 1.04, offset: 1.1, curve: [20, 30, 40] },
    { onset: 0.98, curve: [0, 0, 10, 20, 30, 40] },
    { onset: expect.closeTo(1.08), offset: 1.1 },
  ]);
});

it('splits on the grid, with no sliver where the player was early or late', () => {
  const piece = pieceOf([[0.97, 1.79]]);
  expect(rowsOf(after(piece, splitOnGrid(piece, piece.notes, 1 / 2)))).toEqual([
    [0.97, 1.25, 33],
    [1.25, 1.5, 33],
    [1.5, 1.79, 33],
  ]);
});

it('scales velocities and their spread, within MIDI’s range', () => {
  const piece = pieceOf([60, 80, 100].map((velocity, i) => [i, i + 1, 33, { velocity }]));
  const scaled = (...amounts) => after(piece, scaleVelocities(piece.notes, ...amounts)).map(({ velocity }) => velocity);
  expect([scaled(1.5, 1), scaled(1, 0.5), scaled(0.5, 0)]).toEqual([
    [90, 120, 127],
    [70, 80, 90],
    [40, 40, 40],
  ]);
});

describe('quantising', () => {
  const piece = pieceOf([
    [0.04, 0.43],
    [0.48, 0.7],
    [1.02, 1.53, 33],
    [1.53, 1.9, 35, { technique: 'hammer' }],
  ]);
  const quantised = (notes, strength, movesEnds) =>
    rowsOf(after(piece, quantiseNotes(piece, notes, { strength, movesEnds }))).map((row) => row.slice(0, 2));

  it('moves only the starts, and keeps a slur', () =>
    expect(quantised(piece.notes, 1, false)).toEqual([
      [0, 0.39],
      [0.5, 0.72],
      [1, 1.5],
      [1.5, 1.87],
    ]));
  it('goes half of the way', () =>
    expect(quantised(piece.notes, 0.5, false).slice(0, 2)).toEqual([
      [0.02, 0.41],
      [0.49, 0.71],
    ]));
  it('moves an end to the nearest line, and not to the next note', () =>
    expect(quantised(piece.notes, 1, true).slice(0, 2)).toEqual([
      [0, 0.375],
      [0.5, 0.75],
    ]));
  it('leaves the notes that are not selected', () =>
    expect(quantised([piece.notes[1]], 1, false).slice(0, 3)).toEqual([
      [0.04, 0.43],
      [0.5, 0.72],
      [1.02, 1.53],
    ]));

  it('keeps a line single, with every note', () => {
    const steps = fc.array(fc.tuple(fc.integer({ min: 100, max: 700 }), fc.integer({ min: 30, max: 100 })), {
      minLength: 1,
      maxLength: 20,
    });
    const property = fc.property(steps, fc.boolean(), fc.integer({ min: 1, max: 3 }), (lengths, movesEnds, every) => {
      let time = 0;
      const line = pieceOf(lengths.map(([ms, share]) => [time, (time += ms / 1000) - (ms * (100 - share)) / 1e5]));
      const notes = after(
        line,
        quantiseNotes(
          line,
          line.notes.filter((_, i) => i % every === 0),
          { strength: 1, movesEnds },
        ),
      );
      expect(
        notes.filter(({ onset, offset }, i) => offset > onset && !(offset > notes[i + 1]?.onset + 1e-9)),
      ).toHaveLength(lengths.length);
    });
    fc.assert(property, { seed: 1 });
  });
});

it('visits each doubtful note once, from the middle, though one is deleted and the user steps back', () => {
  const { notes } = pieceOf([0, 0.2, 0.4, 0.6].map((onset) => [onset, onset + 0.1, 33, { doubtful: true }]));
  const round = new DoubtRound();
  const rest = notes.toSpliced(2, 1);
  const visits = [round.next(notes, 0.3), round.next(rest, round.place), round.next(rest, 0.6), round.next(rest, 0)];
  visits.push(round.previous(rest, 0.2), round.next(rest, 0), round.next(rest, 0.2), round.next(rest, 0.2));
  expect(visits.map((note) => note?.onset)).toEqual([0.4, 0.6, 0, 0.2, 0, 0.2, undefined, 0.2]);
});

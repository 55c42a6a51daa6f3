// Notes that are read from a take's salience.
import { expect, it } from 'vitest';
import { applyEdits, identified } from '../../score/edits';
import { addHeard, missedNotes, stillMissed } from '../../score/heard/missed-notes';
import { traceAt } from '../../score/heard/traces';
import { withNewId } from '../../score/note-ids';
import { rounded } from '../../util/math';
import { salienceFor } from '../support/salience';

const notesOf = (rows) => rows.map(([onset, offset, pitch, more]) => ({ onset, offset, pitch, velocity: 90, ...more }));
const rowsOf = (notes) => notes.map(({ onset, offset, pitch }) => [rounded(onset, 2), rounded(offset, 2), pitch]);

const salience = salienceFor([
  [0.1, 0.5, 33],
  [0.5, 1, 33, { attack: 0.4 }],
  [1.23, 1.6, 38, { strength: 0.6, attack: 0.5 }],
  [2, 2.5, 40, { strength: 0.3, attack: 0.1 }],
  [3, 3.5, 28, { strength: 0.05 }],
]);
const transcribed = notesOf([[0.1, 1, 33, { velocity: 70 }]]).map(withNewId);
const adding = (notes, row) => applyEdits(notes, identified(addHeard(notes, notesOf([row])[0])));

it.each([
  ['up to the next attack', 0.3, 33, [[0.1, 0.5, 33]]],
  ['from the last attack', 0.9, 33, [[0.5, 1, 33]]],
  ['off the grid', 1.5, 38, [[1.23, 1.6, 38]]],
  ['even if it is weak', 2.2, 40, [[2, 2.5, 40]]],
  ['but not if it can hardly be seen', 3.2, 28, []],
  ['nor in another row', 0.3, 34, []],
  ['nor after the end', 60, 33, []],
])('a trace is a note, %s', (_, time, pitch, rows) =>
  expect([traceAt(salience, time, pitch)].filter(Boolean)).toEqual(
    notesOf(rows).map((note) => ({ ...note, offset: expect.closeTo(note.offset, 1.5) })),
  ),
);

it('a repeat that was run together and a note in a rest are marked as missing, until they are put in', () => {
  const missed = missedNotes(transcribed, salience);
  expect(missed.map(({ onset, pitch, doubtful }) => [onset, pitch, doubtful])).toEqual([
    [0.5, 33, true],
    [1.23, 38, true],
  ]);
  expect(stillMissed(missed, adding(transcribed, [0.52, 1, 33]))).toEqual([missed[1]]);
  expect(stillMissed(missed, [])).toEqual(missed);
});

it.each([
  [
    'splits the note that it repeats',
    [0.5, 0.8, 33],
    [
      [0.1, 0.5, 33],
      [0.5, 1, 33],
    ],
  ],
  [
    'ends the note before it',
    [0.7, 1.2, 36],
    [
      [0.1, 0.7, 33],
      [0.7, 1.2, 36],
    ],
  ],
  [
    'ends at the next',
    [0, 0.3, 28],
    [
      [0, 0.1, 28],
      [0.1, 1, 33],
    ],
  ],
  ['mends the pitch of a note with the same attack', [0.12, 0.6, 45], [[0.1, 1, 45]]],
])('a note that is put in %s, and is as loud as its neighbour', (_, row, rows) => {
  const notes = adding(transcribed, row);
  expect(rowsOf(notes)).toEqual(rows);
  expect(notes.map(({ velocity }) => velocity)).toEqual(rows.map(() => 70));
});

it('among chords, it leaves the other notes alone', () =>
  expect(rowsOf(adding(notesOf([[0, 1, 60, { voice: 0 }]]).map(withNewId), [0, 0.8, 64]))).toEqual([
    [0, 1, 60],
    [0, 0.8, 64],
  ]));

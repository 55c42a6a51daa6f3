// Mending the repeats of a bar. At 120 beats a minute, a bar lasts two seconds.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { pieceOf } from '../../score/draft';
import { accent, identified, merge, move, recordChange, resize, split } from '../../score/edits';
import { mark } from '../../score/marking';
import { beforeLatestBar } from '../../score/riffs/latest-edits';
import { mendRepeats } from '../../score/riffs/mending';
import { rounded } from '../../util/math';
import { salienceFor } from '../support/salience';
import { draftOf } from '../support/takes';

const notesOf = (rows) => rows.map(([onset, offset, pitch, more]) => ({ onset, offset, pitch, velocity: 90, ...more }));
const rowsOf = (notes) => notes.map(({ onset, offset, pitch }) => [rounded(onset, 2), rounded(offset, 2), pitch]);
const RIFF = [
  [0.1, 0.5, 33],
  [0.5, 1, 36],
  [1, 1.5, 38],
  [1.5, 1.75, 31],
  [1.75, 2, 31],
];
const FILL = [
  [0.1, 1.2, 45],
  [1.25, 1.9, 43],
];
/** Each bar is played a little later than the one before. */
const inBars = (...bars) =>
  bars.flatMap((rows, bar) =>
    rows.map(([onset, offset, ...rest]) => [onset + 2.01 * bar, offset + 2.01 * bar, ...rest]),
  );

/** Each of `edits` is given the notes. It returns the notes after the offer has been taken, and its bars. */
function session(rows, salience, ...edits) {
  const steps = [draftOf(notesOf(rows))];
  const notes = () => pieceOf(steps.at(-1)).notes;
  const make = (change) => steps.push({ ...steps[0], edits: recordChange(steps.at(-1).edits, identified(change)) });
  const offer = () => {
    const before = beforeLatestBar(steps);
    return before && mendRepeats(before, pieceOf(steps.at(-1)), { transcribed: steps[0].piece.notes, salience });
  };
  for (const edit of edits) make(edit(notes()));
  const { change, bars = [] } = offer() ?? {};
  if (change) make(change);
  return { notes: notes(), bars, next: offer() };
}
const transpose = (index, interval) => (notes) => move([notes[index]], 0, interval);

it('several edits of a bar are made in each repeat, in its own timing, and not in the fill', () => {
  const edits = [
    transpose(1, 1),
    transpose(1, 1),
    (notes) => split([notes[2]], 1.25),
    (notes) => merge(notes.slice(4, 6)),
  ];
  const { notes, bars, next } = session(inBars(RIFF, RIFF, FILL, RIFF), undefined, ...edits);
  const mended = [
    [0.1, 0.5, 33],
    [0.5, 1, 38],
    [1, 1.25, 38],
    [1.25, 1.5, 38],
    [1.5, 2, 31],
  ];
  expect(rowsOf(notes)).toEqual(rowsOf(notesOf(inBars(mended, mended, FILL, mended))));
  expect([bars, next]).toEqual([[1, 3], undefined]);
});

it('a technique, a length and an accent carry over, and a repeat keeps its own velocity', () => {
  const soft = RIFF.map((row) => [...row, { velocity: 60 }]);
  const edits = [
    (all) => mark(all, [all[2]], 'vibrato'),
    (all) => resize([all[2]], -0.2),
    (all) => accent([all[2]], 10),
  ];
  const { notes } = session(inBars(RIFF, soft), undefined, ...edits);
  expect(notes[7]).toMatchObject({ onset: 3.01, offset: expect.closeTo(3.31), vibrato: true, velocity: 70 });
});

it('only the edits of the latest bar are offered', () => {
  const { notes } = session(inBars(RIFF, RIFF, RIFF), undefined, transpose(1, 1), transpose(7, 2));
  expect(notes.map(({ pitch }) => pitch)).toEqual([33, 37, 40, 31, 31, 33, 36, 40, 31, 31, 33, 36, 40, 31, 31]);
});

it('what the user has decided in a repeat stands', () => {
  const salience = salienceFor(inBars(RIFF, RIFF, RIFF));
  const { notes, bars } = session(inBars(RIFF, RIFF, RIFF), salience, transpose(6, 2), transpose(1, 1));
  expect([bars, [1, 6, 11].map((i) => notes[i].pitch)]).toEqual([[2], [37, 38, 37]]);
});

it('a note is split only where an attack is heard, and there at that attack', () => {
  const struck = (time, attack) => RIFF.toSpliced(2, 1, [1, time, 38], [time, 1.5, 38, { attack }]);
  const salience = salienceFor(inBars(struck(1.25, 0.4), RIFF, struck(1.28, 0.2)));
  const { notes, bars } = session(inBars(RIFF, RIFF, RIFF), salience, (all) => split([all[2]], 1.25));
  expect([bars, rowsOf(notes.slice(13, 15))]).toEqual([
    [2],
    [
      [5.02, 5.3, 38],
      [5.3, 5.52, 38],
    ],
  ]);
});

it('notes are merged only where the second has no sure attack', () => {
  const struck = (attack) => RIFF.with(4, [...RIFF[4], { attack }]);
  const salience = salienceFor(inBars(struck(0.5), struck(0.9), struck(0.3)));
  expect(session(inBars(RIFF, RIFF, RIFF), salience, (all) => merge(all.slice(3, 5))).bars).toEqual([2]);
});

it('a pitch is changed only where the new one is heard, even if the repeat had another wrong one', () => {
  const heard = RIFF.toSpliced(1, 0, [0.5, 1, 48, { strength: 0.5 }]);
  const salience = salienceFor(inBars(heard, RIFF, heard));
  const { notes } = session(inBars(RIFF, RIFF, RIFF.with(1, [0.5, 1, 43])), salience, transpose(1, 12));
  expect([1, 6, 11].map((i) => notes[i].pitch)).toEqual([48, 36, 48]);
});

it('whatever is edited, a single line stays single, and no note is empty', () => {
  const index = fc.nat(4);
  const edit = fc.oneof(
    index.map((i) => (all) => split([all[i]])),
    index.map((i) => (all) => merge(all.slice(i, i + 2))),
    index.map((i) => (all) => ({ removed: [all[i]], added: [] })),
    fc.tuple(index, fc.integer({ min: -3, max: 3 })).map(([i, interval]) => transpose(i, interval)),
  );
  const rows = inBars(RIFF, RIFF, RIFF.toSpliced(0, 2, [0.1, 1, 33]), RIFF);
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), fc.boolean(), (edits, hasSound) => {
      const { notes } = session(rows, hasSound ? salienceFor(inBars(RIFF, RIFF, RIFF, RIFF)) : undefined, ...edits);
      expect(notes.filter(({ onset, offset }, i) => offset <= onset || offset > notes[i + 1]?.onset + 1e-9)).toEqual(
        [],
      );
    }),
    { seed: 1, numRuns: 200 },
  );
});

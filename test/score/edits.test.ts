import { describe, expect, it } from 'vitest';
import { compare } from '../../score/compare';
import { applyEdits, identified, merge, move, NO_EDITS, recordChange, resize, split } from '../../score/edits';
import { withNewId } from '../../score/note-ids';
import { arrange } from '../../score/piece';
import { line, perform, repeat } from '../support/scores';

const transcribed = [33, 36, 38]
  .map((pitch, i) => ({ onset: i, offset: i + 0.75, pitch, velocity: 90 }))
  .map(withNewId);
const after = (change) =>
  applyEdits(transcribed, recordChange(NO_EDITS, identified(change))).map(({ onset, offset, pitch }) => [
    onset,
    offset,
    pitch,
  ]);

describe('editing', () => {
  it('moves notes together, and not before the start', () =>
    expect(after(move(transcribed.slice(1), -5, 2))).toEqual([
      [0, 0.75, 33],
      [0, 0.75, 38],
      [1, 1.75, 40],
    ]));
  it('resizes', () => expect(after(resize([transcribed[0]], -0.25))[0]).toEqual([0, 0.5, 33]));
  it('splits', () =>
    expect(after(split([transcribed[0]], 0.25)).slice(0, 2)).toEqual([
      [0, 0.25, 33],
      [0.25, 0.75, 33],
    ]));
  it('merges', () =>
    expect(after(merge(transcribed.slice(0, 2)))).toEqual([
      [0, 1.75, 33],
      [2, 2.75, 38],
    ]));
});

describe('comparing', () => {
  const written = line(repeat([1, 0.5, 0.5, 1, 1], 4), [33, 33, 33, 36, 38, 40, 43]);
  const reference = arrange(perform(written, { held: 1, start: 0 }), { bpm: 100 });

  it('finds no fault with the same music at another tempo and time', () => {
    const result = compare(arrange(perform(written, { bpm: 83, start: 4, looseness: 0.008 })), reference);
    expect(result).toMatchObject({
      right: 20,
      fMeasure: 1,
      noteAccuracy: 1,
      beatAccuracy: 1,
      onsetAccuracy: 1,
      offsetAccuracy: 1,
    });
  });

  it('tells a wrong, a missing and an extra note, and where they are', () => {
    const played = [...written.with(4, [3, 1, 39]).toSpliced(8, 1), [13.25, 0.25, 50]];
    const result = compare(arrange(perform(played)), reference);
    const faults = result.differences.filter(({ kind }) => kind !== 'right').map(({ kind, time }) => [kind, time]);
    expect(faults).toEqual([
      ['wrong', expect.closeTo(2.3)],
      ['missing', expect.closeTo(4.1)],
      ['extra', expect.closeTo(8.45)],
    ]);
    expect(result).toMatchObject({ precision: 18 / 20, recall: 18 / 20 });
  });

  it('copes with nothing on either side', () => {
    expect(compare(arrange([]), reference)).toMatchObject({ missing: 20, fMeasure: 0 });
    expect(compare(reference, arrange([]))).toMatchObject({ extra: 20, fMeasure: 0 });
  });
});

// The take's owners, driven as the editor drives them.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readState, writeState } from '../../plugin/state';
import { History } from '../../plugin/takes/history';
import { Selection } from '../../plugin/takes/selection';
import { TakeDocument } from '../../plugin/takes/take-document';
import { move, split } from '../../score/edits';
import { arrange } from '../../score/piece';
import { draftOf } from '../support/takes';

const note = (onset, pitch, length = 0.5) => ({ onset, offset: onset + length, pitch, velocity: 90 });
// Only its length counts here, so there is no sound in it.
const sourceOf = (minutes) => {
  const samples = Object.defineProperty(new Float32Array(), 'length', { value: minutes * 60 * 12_000 });
  return { audio: { take: { samples, gain: 1 } } };
};

function open(notes) {
  const history = new History();
  const document = new TakeDocument(history);
  document.reset(draftOf(notes));
  const at = (index) => document.piece.value.notes[index];
  return {
    history,
    document,
    selection: new Selection(document.piece),
    at,
    shown: () => document.piece.value.notes.map(({ onset, pitch }) => [onset, pitch]),
    remove: (index) => document.edit({ removed: [at(index)], added: [] }),
    add: (added) => document.edit({ removed: [], added: [added] }),
    retranscribe: (fresh) => document.retranscribe(arrange(fresh), document.source.value ?? sourceOf(0.01)),
    unmatched: () => document.unmatchedEdits.value.map(({ onset, pitch }) => [onset, pitch]),
    reopen: () => document.reset(readState(writeState({ takeOptions: {}, take: document.draft.value })).state.take),
  };
}

describe('an edit changes only the notes that it names', () => {
  it('when a note is added, or moved, beside another of its pitch', () => {
    const take = open([note(1, 33), note(2, 33)]);
    take.add(note(0.96875, 33));
    take.document.edit(move([take.at(2)], -0.96875, 0));
    expect(take.shown()).toEqual([
      [0.96875, 33],
      [1, 33],
      [1.03125, 33],
    ]);
  });

  it('when a short note is split just before its repeat', () => {
    const take = open([note(1, 33, 0.0625), note(1.0625, 33)]);
    take.document.edit(split([take.at(0)]));
    expect(take.shown()).toEqual([
      [1, 33],
      [1.03125, 33],
      [1.0625, 33],
    ]);
  });

  it('in any run of edits, undo, redo and saving, as in a plain list', () => {
    // Few pitches and close attacks, so that notes often lie on one another. Times are in fiftieths of a second.
    const pair = fc.tuple(fc.nat(8), fc.constantFrom(33, 34));
    const noteOf = ([step, pitch]) => note(step / 50, pitch);
    const action = fc.record({
      kind: fc.constantFrom('add', 'remove', 'change', 'undo', 'redo', 'reopen'),
      index: fc.nat(),
      pair,
    });
    const byTime = (pairs) => pairs.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
    const check = (first, actions) => {
      let [steps, now] = [[byTime(first)], 0];
      const take = open(steps[0].map(noteOf));
      for (const { kind, index, pair } of actions) {
        const at = index % steps[now].length;
        if (kind === 'undo' || kind === 'redo') {
          take.history[kind]();
          now = Math.max(0, Math.min(steps.length - 1, now + (kind === 'undo' ? -1 : 1)));
        } else if (kind === 'reopen') {
          take.reopen();
          [steps, now] = [[steps[now]], 0];
        } else if (kind === 'add' || at >= 0) {
          const [removed, added] = [kind === 'add' ? [] : [take.at(at)], kind === 'remove' ? [] : [pair]];
          take.document.edit({ removed, added: added.map((each) => ({ ...removed[0], ...noteOf(each) })) });
          const next = byTime([...steps[now].filter((_, i) => kind === 'add' || i !== at), ...added]);
          steps = [...steps.slice(0, ++now), next];
        }
        expect(take.shown()).toEqual(steps[now].map(([step, pitch]) => [step / 50, pitch]));
      }
    };
    fc.assert(fc.property(fc.array(pair), fc.array(action, { size: 'medium' }), check), { seed: 7, numRuns: 60 });
  });
});

describe('over another transcription', () => {
  const first = [note(0, 33), note(1, 36), note(2, 38)];

  it('edits are kept, with the way back', () => {
    const take = open(first);
    take.document.edit(move([take.at(0)], 0, 12));
    take.remove(1);
    take.retranscribe([note(0.01, 33), note(1.01, 36), note(2.01, 40)]);
    expect(take.shown()).toEqual([
      [0, 45],
      [2.01, 40],
    ]);
    take.history.undo();
    expect(take.shown()).toEqual([
      [0, 45],
      [1.01, 36],
      [2.01, 40],
    ]);
    take.history.redo();
    expect(take.history.canRedo.value).toBe(false);
  });

  it('a deleted note that is no longer found takes no neighbour with it, and stays deleted when it returns', () => {
    const withGhost = [note(0.97, 31, 0.03), note(1, 36)];
    const take = open(withGhost);
    take.remove(0);
    take.retranscribe([note(0.99, 36)]);
    take.reopen();
    expect(take.shown()).toEqual([[0.99, 36]]);
    take.retranscribe(withGhost);
    expect(take.shown()).toEqual([[1, 36]]);
  });

  it('an edit whose note now has another pitch is listed, also after a save, and changes no other note', () => {
    const take = open(first);
    take.document.edit(move([take.at(0)], 0, 12));
    take.remove(1);
    take.retranscribe([note(0.01, 34), note(1.01, 48), note(2, 38)]);
    take.reopen();
    expect(take.shown().join(' ')).toBe('0,45 0.01,34 1.01,48 2,38');
    expect(take.unmatched().join(' ')).toBe('0,33 1,36');
    take.document.forgetUnmatchedEdits();
    expect([take.unmatched(), take.shown().length]).toEqual([[], 4]);
  });

  it('a note that was added is not listed when it has come and gone', () => {
    const take = open(first);
    take.add(note(3, 40));
    take.retranscribe([...first, note(3.02, 40)]);
    take.retranscribe(first);
    expect([take.unmatched(), take.shown().at(-1)]).toEqual([[], [3, 40]]);
  });

  it('a note that was added, and is now found too, is played once, and undo shows the one that was found', () => {
    const take = open(first);
    take.add(note(3, 40));
    take.retranscribe([...first, note(3.02, 40)]);
    expect(take.shown().slice(3)).toEqual([[3, 40]]);
    take.history.undo();
    expect(take.shown().slice(3)).toEqual([[3.02, 40]]);
  });
});

it('the selection follows a note through an edit, undo and a new transcription, but not into another take', () => {
  const notes = [note(0, 33), note(1, 36)];
  const take = open(notes);
  const chosen = () => take.selection.notes.value.map(({ onset, pitch }) => [onset, pitch]);
  take.selection.select([take.at(1)]);
  take.document.edit(move([take.at(1)], 0, 2));
  expect(chosen()).toEqual([[1, 38]]);
  take.history.undo();
  take.retranscribe([note(0.5, 31), note(1.01, 36)]);
  expect(chosen()).toEqual([[1.01, 36]]);
  take.document.reset(draftOf(notes));
  expect(chosen()).toEqual([]);
});

describe('the fingerprint', () => {
  const minutesIn = ({ document }) => document.draft.value.fingerprint?.count / 480 / 60;

  it('is given to an older take, in every step, when its audio is at hand', () => {
    const take = open([note(0, 33), note(1, 36)]);
    take.remove(0);
    take.document.setSource(sourceOf(2));
    take.history.undo();
    take.reopen();
    expect(minutesIn(take)).toBe(2);
  });

  it('stays that of the audio that the notes were heard in', () => {
    const take = open([note(0, 33)]);
    take.document.setSource(sourceOf(2));
    take.document.setSource(sourceOf(3));
    expect(minutesIn(take)).toBe(2);
    take.document.retranscribe(arrange([note(0, 35)]), sourceOf(4));
    expect(minutesIn(take)).toBe(4);
  });
});

describe('a take that is replaced', () => {
  it('comes back on undo with its edits and its audio, whatever was done to the next', () => {
    const take = open([note(0, 33), note(1, 36)]);
    const source = sourceOf(1);
    take.document.setSource(source);
    take.remove(0);
    take.document.replace(draftOf([note(0, 40)]), sourceOf(2));
    take.retranscribe([note(0, 41)]);
    take.history.undo();
    expect(take.shown()).toEqual([[1, 36]]);
    expect(take.document.source.value).toBe(source);
    take.history.redo();
    expect(take.shown()).toEqual([[0, 41]]);
  });

  it.each([
    [[10, 10, 10, 10, 1], 3],
    [[1, 100, 1], 1],
  ])('leaves the history once half an hour of audio has followed it: %j minutes', (lengths, undos) => {
    const take = open([]);
    for (const minutes of lengths) take.document.replace(draftOf([]), sourceOf(minutes));
    let count = 0;
    for (; take.history.canUndo.value; count++) take.history.undo();
    expect(count).toBe(undos);
  });
});

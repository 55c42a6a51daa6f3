import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readState, writeState } from '../../plugin/state';
import { UnreadState } from '../../plugin/unread-state';
import { draftOf } from '../support/takes';

const fixture = (name) => JSON.parse(readFileSync(`test/fixtures/${name}.json`, 'utf8'));
const saved = { ...fixture('state-2'), learnedBass: fixture('learned-bass-1').learnedBass };
const OWN = { take: draftOf([]), learnedBass: saved.learnedBass, synth: { url: 'https://own.example/' } };

/** Returns what is saved after the user has made some changes. */
function restore(stored, unread = new UnreadState()) {
  const { state, unread: parts } = readState(stored);
  unread.hold(stored, parts, state);
  return (changes) => unread.givenBack(writeState({ ...state, ...changes }), { ...state, ...changes });
}

it.each([
  ['take', { ...saved.take, piece: { ...saved.take.piece, notes: { ...saved.take.piece.notes, curves: 'AA' } } }],
  ['take', { song: 'in a form to come' }],
  ['learnedBass', { version: 2, layers: [1, 2] }],
  ['synth', { name: 'With no address', state: { cutoff: 1 } }],
])('gives back a %s that it cannot read, until the user replaces that', (name, value) => {
  const save = restore({ ...saved, [name]: value });
  expect(save({ settings: { transpose: 12 } })).toMatchObject({ [name]: value, audio: saved.audio });
  expect(save({ [name]: OWN[name] })[name]).toEqual(writeState({ takeOptions: {}, ...OWN })[name]);
});

it('gives back all of a newer state, and its version for as long as its take', () => {
  const newer = {
    ...saved,
    version: 4,
    presets: ['mine'],
    settings: { ...saved.settings, estimator: 40, follow: 1, followOffset: 0, wobble: 1 },
    takeOptions: { ...saved.takeOptions, swell: true, staves: 'numbers' },
    take: { ...saved.take, lyrics: 'abc' },
  };
  const save = restore(newer);
  expect(save()).toEqual(newer);
  expect(save({ take: OWN.take, settings: { estimator: 1 } })).toMatchObject({
    version: 3,
    presets: ['mine'],
    settings: { estimator: 1, wobble: 1 },
  });
});

it('lets go of what a later state names, and of nothing else', () => {
  const unread = new UnreadState();
  restore({ version: 2, take: { lost: 1 }, learnedBass: { lost: 1 } }, unread);
  expect(restore({ version: 2, take: null }, unread)()).toMatchObject({ take: null, learnedBass: { lost: 1 } });
});

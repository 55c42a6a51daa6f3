// The decoder, on posteriors that are made up for it.
import { expect, it } from 'vitest';
import { marksOf } from '../../../music/techniques';
import { Posteriors } from '../../../processor/networks/look-ahead/posteriors';
import * as CLASS from '../../../processor/networks/look-ahead/shape';
import { lookAheadMethod, SOLO_DECODING } from '../../../processor/take/look-ahead/look-ahead';
import { completed } from '../../../util/work';

const at = (pitch, output) => 4 * (pitch - 21) + output;
const frames = (count, classes) => Array(count).fill(classes);
const rest = frames(10, { [CLASS.SILENCE]: 1 });
/** `pitches` gives each its probability, and `sureness` is that of the onset. */
const note = (pitches, { length = 20, begins = CLASS.PLUCKED, sureness = 1 } = {}) => {
  const share = (output, part) =>
    Object.entries(pitches).map(([pitch, probability]) => [at(pitch, output), part * probability]);
  const onset = (height) =>
    Object.fromEntries([...share(begins, height * sureness), ...share(CLASS.HELD, 1 - height * sureness)]);
  return [onset(0.75), onset(1), onset(0.75), ...frames(length - 3, onset(0))];
};

/** Those that need no waveform. */
const { favourRegister, segment, dropBlips, joinUnplucked, markLegato, holdThroughSlides, markDoubts } = SOLO_DECODING;
const PASSES = { favourRegister, segment, dropBlips, joinUnplucked, markLegato, holdThroughSlides, markDoubts };

function decoded(...parts) {
  const all = [rest, ...parts, rest].flat();
  const posteriors = new Posteriors(all.length);
  all.forEach((classes, frame) =>
    posteriors.record(frame, Object.assign(new Float64Array(CLASS.CLASS_COUNT), classes)),
  );
  const network = function* () {
    yield 1;
    return posteriors;
  };
  const work = lookAheadMethod(network, PASSES)(new Float32Array(0), { settings: {} });
  return completed(work).map((each) => ({ pitch: each.pitch, ...marksOf(each) }));
}

it.each([
  [0.9, [{ pitch: 33 }, { pitch: 33 }]],
  [0.53, [{ pitch: 33 }, { pitch: 33, doubtful: true }]],
  [0.3, [{ pitch: 33 }]],
])('a repeat whose onset has a probability of %f', (sureness, notes) =>
  expect(decoded(note({ 33: 1 }), note({ 33: 1 }, { sureness }))).toEqual(notes),
);

it('a new pitch is a note even if its onset is unlikely', () =>
  expect(decoded(note({ 33: 1 }), note({ 38: 1 }, { sureness: 0.1 }))).toEqual([
    { pitch: 33 },
    { pitch: 38, doubtful: true },
  ]));

it('of two likely octaves, that of the rest of the line is taken, and a sure leap is kept', () => {
  const line = [33, 36, 38, 33].flatMap((pitch) => note({ [pitch]: 1 }));
  expect(decoded(line, note({ 26: 0.6, 38: 0.4 })).at(-1)).toEqual({ pitch: 38, doubtful: true });
  expect(decoded(line, note({ 26: 0.99, 38: 0.01 })).at(-1)).toEqual({ pitch: 26 });
});

it('a trill is a hammer-on and a pull-off', () => {
  const slur = (pitch, length) => note({ [pitch]: 1 }, { begins: CLASS.SLURRED, length });
  expect(decoded(note({ 36: 1 }), slur(37, 6), slur(36))).toEqual([
    { pitch: 36 },
    { pitch: 37, technique: 'hammer' },
    { pitch: 36, technique: 'pull' },
  ]);
});

it('a slur to the same pitch is the same note', () =>
  expect(decoded(note({ 36: 1 }), note({ 36: 1 }, { begins: CLASS.SLURRED }))).toEqual([{ pitch: 36 }]));

it('a slur after a rest is a plain note', () =>
  expect(decoded(note({ 36: 1 }), rest, note({ 38: 1 }, { begins: CLASS.SLURRED }))).toEqual([
    { pitch: 36 },
    { pitch: 38 },
  ]));

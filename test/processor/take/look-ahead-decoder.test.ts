// The decoder, on posteriors that are made up for it.
import { describe, expect, it } from 'vitest';
import { marksOf } from '../../../music/techniques';
import { Posteriors } from '../../../processor/networks/look-ahead/posteriors';
import * as CLASS from '../../../processor/networks/look-ahead/shape';
import { lookAheadMethod, MIX_DECODING, SOLO_DECODING } from '../../../processor/take/look-ahead/look-ahead';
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

function decodedBy(passes, parts) {
  const all = [rest, ...parts, rest].flat();
  const posteriors = new Posteriors(all.length);
  all.forEach((classes, frame) =>
    posteriors.record(frame, Object.assign(new Float64Array(CLASS.CLASS_COUNT), classes)),
  );
  const network = function* () {
    yield 1;
    return posteriors;
  };
  const work = lookAheadMethod(network, passes)(new Float32Array(0), { settings: {} });
  return completed(work).map((each) => ({ pitch: each.pitch, ...marksOf(each) }));
}

const decoded = (...parts) => decodedBy(PASSES, parts);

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

describe('in a song', () => {
  const { poolOnsets, joinFlams, dropUnsure, doubtOddNotes } = MIX_DECODING;
  const pitchesOf = (...parts) => decodedBy({ poolOnsets, segment, joinFlams, dropUnsure }, parts).map((n) => n.pitch);
  const RIFF = [33, 33, 36, 38, 38, 31, 31, 31];
  const bar = (pitches, hidden = -1) =>
    pitches.flatMap((pitch, i) => note({ [pitch]: 1 }, { length: 24, sureness: i === hidden ? 0.2 : 1 }));

  it('an onset that the band hides in one bar is found from the others', () => {
    expect(pitchesOf(bar(RIFF, 4))).toEqual([33, 33, 36, 38, 31, 31, 31]);
    expect(pitchesOf(bar(RIFF), bar(RIFF), bar(RIFF, 4), bar(RIFF))).toEqual(Array(4).fill(RIFF).flat());
  });

  it('a bar that varies the riff keeps its own pitches', () => {
    const varied = [33, 33, 36, 40, 38, 31, 31, 31];
    expect(pitchesOf(bar(RIFF), bar(RIFF), bar(varied), bar(RIFF))).toEqual([RIFF, RIFF, varied, RIFF].flat());
  });

  it.each([
    ['is unsure and that no other bar has is doubtful', { 40: 0.8, 38: 0.2 }, [40]],
    ['is unsure and like the other bars is not', { 38: 0.8, 40: 0.2 }, []],
    ['is sure is not, even if no other bar has it', { 40: 1 }, []],
  ])('a note that %s', (_, pitches, doubtful) => {
    const odd = [bar(RIFF.slice(0, 3)), note(pitches, { length: 24 }), bar(RIFF.slice(4))];
    const notes = decodedBy({ segment, markDoubts, doubtOddNotes }, [bar(RIFF), bar(RIFF), ...odd, bar(RIFF)]);
    expect(notes.filter((each) => each.doubtful).map(({ pitch }) => pitch)).toEqual(doubtful);
  });

  it('a drum just after a pluck is no second note, but fast repeats are notes', () => {
    const short = note({ 33: 1 }, { length: 8 });
    expect(pitchesOf(bar([36, 38]), short, bar([33, 31, 28]))).toEqual([36, 38, 33, 31, 28]);
    expect(pitchesOf(short, short, short, short, bar([33]))).toEqual(Array(5).fill(33));
  });

  it('a pitch that is only a little likelier than silence is a note if it is clearly struck', () => {
    const faint = (struck) => [
      { [at(40, CLASS.PLUCKED)]: struck, [CLASS.SILENCE]: 1 - struck },
      ...frames(100, { [at(40, CLASS.HELD)]: 0.6, [CLASS.SILENCE]: 0.4 }),
    ];
    expect(pitchesOf(faint(0.1))).toEqual([]);
    expect(pitchesOf([faint(0.9)[0], faint(0.9)[0]], faint(0.9))).toEqual([40]);
  });
});

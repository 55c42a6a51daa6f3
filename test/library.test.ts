// The library's own form of notes, in which dead notes stand apart.
import { expect, it } from 'vitest';
import {
  arrange,
  compare,
  pieceFrom,
  readGuitarPro,
  readScore,
  takeFrom,
  transcribe,
  writeGuitarPro,
  writeScore,
} from '../library';
import { pitchesOf, RATE, render } from './support/signals';
import { mixed } from './support/song';

const note = (onset, pitch) => ({ onset, offset: onset + 0.5, pitch, velocity: 90 });
const [notes, deadNotes] = [[note(0, 38), note(1, 40)], [{ ...note(0.5, 33), dead: true }]];
const options = { bpm: 120, downbeat: 0 };
const piece = arrange(notes, { ...options, deadNotes });
const apart = (whole) => [pitchesOf(whole.notes), whole.deadNotes?.map(({ pitch, dead }) => [pitch, dead])];
const EXPECTED = [[38, 40], [[33, true]]];

it('transcribes a muted pluck as a dead note, apart from the notes', async () => {
  const muted = render([{ at: 0.7, pitch: 33, length: 0.15 }]).map(
    (sample, i) => sample * Math.exp(-Math.max(0, i / RATE - 0.7) / 0.018),
  );
  const audio = mixed(render([0.2, 1].map((at) => ({ at, pitch: 36 }))), muted);
  expect(apart(await transcribe(takeFrom([audio], RATE)))).toEqual([[36, 36], [[36, true]]]);
});

it('arranges dead notes apart, however they are given, and has no such field if there are none', () => {
  const others = [
    arrange([...notes, ...deadNotes], options),
    arrange(notes, { ...options, deadNotes: [note(0.5, 33)] }),
  ];
  expect([piece, ...others].map(apart)).toEqual([EXPECTED, EXPECTED, EXPECTED]);
  expect(arrange(notes)).not.toHaveProperty('deadNotes');
});

it.each(['musicxml', 'mxl', 'json', 'gp'])(
  'keeps them apart through %s, in the part and in the piece',
  async (format) => {
    const file =
      format === 'gp' ? await readGuitarPro(await writeGuitarPro(piece)) : readScore(writeScore(piece, format));
    expect([file.parts[0], pieceFrom(file)].map(apart)).toEqual([EXPECTED, EXPECTED]);
  },
);

it('gives them to MIDI only when asked, and never compares them', () => {
  const sent = (given) => pitchesOf(readScore(writeScore(piece, 'midi', given)).parts[0].notes);
  expect([sent(), sent({ withDeadNotes: true })]).toEqual([
    [38, 40],
    [38, 33, 40],
  ]);
  expect(compare(piece, arrange(notes, options))).toMatchObject({ right: 2, extra: 0 });
});

it('ignores a field of the caller’s own among the options, even one that the plugin’s exports use', () =>
  expect(writeScore(piece, 'midi', { project: 'My album' })).toEqual(writeScore(piece, 'midi')));

// A take on the built-in synth, through the library.
import { parseMidi } from 'midi-file';
import { describe, expect, it } from 'vitest';
import { arrange, PRESETS, takeFrom, writeScore, writeWav } from '../../library';
import { velocityOf } from '../../music/midi';
import { toDecibels } from '../../music/units';
import { attackTimeOf, between, levelOf, tuningOf } from '../../tools/measure/sound-figures';
import { samplesOfWav } from '../support/audio-files';
import { RATE, render } from '../support/signals';
import { labelOf, worstPhaseError } from '../support/sound';

/** A quiet bass, 20 cents sharp. */
const PLAYED = [
  [33, 0.2],
  [40, 0.05],
  [28, 0.1],
  [45, 0.15],
].map(([pitch, level], i) => ({ at: 0.3 + 0.7 * i, pitch, length: 0.5, level }));
const bass = render(
  PLAYED.map((note) => ({ ...note, pitch: note.pitch + 0.2 })),
  { tail: 1 },
);
const take = takeFrom([bass], RATE);
const notes = PLAYED.map((note) => ({
  ...labelOf(note),
  velocity: velocityOf(toDecibels(note.level * take.gain), 50),
}));
const pieceOf = (given) => arrange(given, { bpm: 120, downbeat: 0 });
const soundOf = async (given, options = { take }) => samplesOfWav(await writeWav(pieceOf(given), options));
const levelIn = (sound, { onset, offset }) => levelOf(between(sound, onset + 0.08, offset));
const changed = (change) => notes.with(1, { ...notes[1], ...change });

it('lines up with the recording, in phase, and keeps its dynamics', async () => {
  const sound = await soundOf(notes);
  expect(Math.abs(sound.length - bass.length)).toBeLessThan(5);
  for (const { onset } of notes) expect(Math.abs(attackTimeOf(sound, onset) - onset)).toBeLessThan(0.004);
  expect(worstPhaseError(bass, sound, PLAYED)).toBeLessThan(35);
  const gains = notes.map((note) => levelIn(sound, note) - levelIn(bass, note));
  expect(Math.max(...gains) - Math.min(...gains)).toBeLessThan(2.5);
});

it.each([-12, -1, 1, 7, 12])(
  'plays a note that was moved by %i at that pitch, as loud, and in the bass’s tuning',
  async (interval) => {
    const edited = changed({ pitch: 40 + interval });
    const [usual, sound] = await Promise.all([notes, edited].map((each) => soundOf(each)));
    expect(Math.abs(tuningOf(sound, edited[1]) - 20)).toBeLessThan(5);
    expect(Math.abs(levelIn(sound, edited[1]) - levelIn(usual, notes[1]))).toBeLessThan(1.5);
  },
);

it('plays a note that was drawn in a rest, or made longer or softer', async () => {
  const drawn = { ...notes[3], onset: 3.2, offset: 3.6 };
  const [usual, added, longer, softer] = await Promise.all(
    [notes, [...notes, drawn], changed({ offset: 1.69 }), changed({ velocity: notes[1].velocity - 50 })].map((each) =>
      soundOf(each),
    ),
  );
  expect(Math.abs(levelIn(added, drawn) - levelIn(usual, notes[3]))).toBeLessThan(4);
  expect(levelIn(longer, { onset: 1.5, offset: 1.69 })).toBeGreaterThan(levelIn(usual, notes[1]) - 16);
  expect(levelIn(softer, notes[1])).toBeLessThan(levelIn(usual, notes[1]) - 8);
});

it('plays a score with no audio, at any rate, and lets its last note ring out', async () => {
  const bytes = await writeWav(pieceOf(notes), { preset: '808', sampleRate: 44_100 });
  expect(new DataView(bytes.buffer).getUint32(24, true)).toBe(44_100);
  expect(samplesOfWav(bytes).length / 44_100).toBeCloseTo(2.9 + 1, 2);
  expect(Math.abs(tuningOf(await soundOf(notes, { preset: PRESETS[1] }), notes[0]))).toBeLessThan(1);
  expect(await soundOf([], {})).toBeInstanceOf(Float32Array);
});

it.each([
  [{ preset: 'Kazoo' }, '"preset" must be one of Warm analogue, Clean sub'],
  [{ preset: { name: 'Mine', sound: { cutoff: 'low' } } }, '"preset.sound.cutoff" must be a number'],
  [{ sampleRate: 3 }, '"sampleRate" must be'],
  [{ referencePitch: NaN }, '"referencePitch" must be'],
  [{ signal: AbortSignal.abort(new Error('stopped')) }, 'stopped'],
])('refuses %o', (options, message) => expect(writeWav(pieceOf(notes), options)).rejects.toThrow(message));

describe('the level in a MIDI file', () => {
  const eventsOf = (given, options) => parseMidi(writeScore(pieceOf(given), 'midi', { take, ...options })).tracks[1];
  const atNoteOns = (events) =>
    events.flatMap(({ type }, i) => (type === 'noteOn' ? [events[i - 1].value ?? events[i - 1].amount] : []));
  // Full scale is 127, and 54 dB under it is 0.
  const expected = PLAYED.map(({ level }) => expect.closeTo(127 * (1 + toDecibels(level) / 54), -0.6));

  it.each([{}, { quantize: true }])('comes before each note, falls with it, and ends at rest, with %o', (options) => {
    const events = eventsOf(notes, { levelTo: 11, ...options });
    const levels = events.filter(({ controllerType }) => controllerType === 11).map(({ value }) => value);
    expect(atNoteOns(events)).toEqual(expected);
    expect([levels[3] < levels[0], levels.at(-1)]).toEqual([true, 127]);
  });

  it('can be aftertouch, and does not mute a note that was drawn in a rest', () => {
    const events = eventsOf([...notes, { ...notes[0], onset: 3.2, offset: 3.6 }], { levelTo: 'aftertouch' });
    expect(atNoteOns(events)).toEqual([...expected, expected[0]]);
  });

  it('is there only when asked for, and needs the take', () => {
    expect(writeScore(pieceOf(notes), 'midi', { take })).toEqual(writeScore(pieceOf(notes), 'midi'));
    expect(() => eventsOf(notes, { levelTo: 11, take: undefined })).toThrow('needs the "take"');
    expect(() => eventsOf(notes, { levelTo: 120 })).toThrow(
      '"levelTo" must be aftertouch, or a controller from 1 to 95',
    );
  });
});

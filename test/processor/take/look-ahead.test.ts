import { describe, expect, it } from 'vitest';
import { frequencyOf } from '../../../music/pitch';
import { marksOf } from '../../../music/techniques';
import { inflectionsOf } from '../../../processor/take/look-ahead/bends';
import { joinFalseRepeats, joinTails } from '../../../processor/take/look-ahead/false-repeats';
import { takeFrom } from '../../../processor/take/take';
import { transcribe } from '../../../processor/take/transcribe';
import { arrange } from '../../../score/piece';
import { typicalBpm } from '../../../score/time/tempo-map';
import { convolved } from '../../../tools/trainer/responses';
import { range } from '../../../util/arrays';
import { clamp } from '../../../util/math';
import { noise, pitchesOf, render as renderAt, RIFF } from '../../support/signals';
import { chords, drums, mixed, song, SONG_BEAT, SONG_LINE, SONG_RATE } from '../../support/song';

const render = (notes) => renderAt(notes, { rate: SONG_RATE });
const heard = (audio, options) => transcribe(takeFrom([audio], SONG_RATE), options);
const written = async (audio) =>
  (await heard(audio)).notes.map((note) => ({ pitch: note.pitch, ...marksOf({ ...note, doubtful: false }) }));
const ramp = (age, from, until) => clamp((age - from) / (until - from), 0, 1);
const played = (pitch, bend, length = 1) => render([{ at: 0.2, pitch, length, bend }]);

describe('a technique', () => {
  it.each([
    ['a hammer-on', 38, 2, 'hammer'],
    ['a pull-off', 45, -3, 'pull'],
  ])('%s is a second note, where the finger lands', async (_, pitch, interval, technique) => {
    const audio = played(pitch, (age) => interval * ramp(age, 0.4, 0.404));
    const { notes } = await heard(audio);
    expect(await written(audio)).toEqual([{ pitch }, { pitch: pitch + interval, technique }]);
    expect(Math.abs(notes[1].onset - 0.6)).toBeLessThan(0.02);
    expect(notes[0].offset).toBe(notes[1].onset);
  });

  it.each([
    ['up the frets', 33, (age) => Math.floor(5 * ramp(age, 0.35, 0.55)), 38],
    ['down the frets', 43, (age) => -Math.floor(3 * ramp(age, 0.35, 0.5)), 40],
    ['on a fretless bass', 36, (age) => 7 * ramp(age, 0.35, 0.55), 43],
  ])('a slide %s is its first and its last note', async (_, pitch, bend, landing) =>
    expect(await written(played(pitch, bend))).toEqual([{ pitch }, { pitch: landing, technique: 'slide' }]),
  );

  it.each([
    ['up', 38, 2],
    ['up', 33, 3],
    ['down', 45, -2],
  ])('a slide %s from %d into a note is that note, at its pluck', async (slideIn, pitch, interval) => {
    const bend = (age) => Math.trunc(interval * ramp(age, 0, 0.04 * Math.abs(interval) + 0.02));
    const audio = render([
      { at: 0.2, pitch: 31, length: 0.29 },
      { at: 0.5, pitch, length: 0.6, bend },
    ]);
    expect(await written(audio)).toEqual([{ pitch: 31 }, { pitch: pitch + interval, slideIn }]);
    expect((await heard(audio)).notes[1].onset).toBeCloseTo(0.5, 1);
  });

  it('a slur from a note that is too short to be kept is a plain note', async () => {
    const audio = played(38, (age) => 2 * ramp(age, 0.13, 0.134));
    expect((await heard(audio)).notes).toMatchObject([{ pitch: 38 }, { pitch: 40, technique: 'hammer' }]);
    expect((await heard(audio, { shortestNote: 150 })).notes.map(marksOf)).toEqual([{}]);
  });

  it('a slide off a note leads to no other', async () =>
    expect(await written(played(45, (age) => -Math.floor(7 * ramp(age, 0.5, 0.72)), 0.7))).toEqual([
      { pitch: 45, slideOff: 'down' },
    ]));

  it.each([
    ['a semitone', (age) => ramp(age, 0.25, 0.45), { bend: 1 }],
    ['a tone, and back', (age) => 2 * (ramp(age, 0.2, 0.42) - ramp(age, 0.62, 0.84)), { bend: 2, bendRelease: true }],
  ])('a bend of %s is one note', async (_, bend, marks) =>
    expect(await written(played(45, bend, 1.1))).toEqual([{ pitch: 45, ...marks }]),
  );

  it('vibrato is one note, and a plain note has no marks', async () => {
    const vibrato = (age) => 0.35 * Math.sin(2 * Math.PI * 5.5 * age);
    expect(await written(played(40, vibrato))).toEqual([{ pitch: 40, vibrato: true }]);
    expect(await written(render(RIFF))).toEqual(RIFF.map(({ pitch }) => ({ pitch })));
  });

  it.each([
    ['a sharp attack', (step) => 70 * Math.exp(-step / 4)],
    ['a finger that lifts', (step) => (step > 37 ? -90 : 0)],
    ['a slow drift', (step) => 20 * Math.sin(step / 6)],
    ['a string that is out of tune', () => 45],
  ])('%s is neither a bend nor vibrato', (_, centsAt) =>
    expect(marksOf(inflectionsOf(range(0, 39).map(centsAt)))).toEqual({}),
  );

  it('a muted pluck is a dead note', async () => {
    const muted = render([{ at: 0.7, pitch: 33, length: 0.15 }]).map(
      (sample, i) => sample * Math.exp(-Math.max(0, i / SONG_RATE - 0.7) / 0.018),
    );
    const { notes } = await heard(mixed(render([0.2, 1].map((at) => ({ at, pitch: 36 }))), muted));
    expect(notes.map(({ pitch, dead }) => [pitch, dead])).toEqual([
      [36, undefined],
      [36, true],
      [36, undefined],
    ]);
    expect(notes[1].onset).toBeCloseTo(0.7, 1.5);
  });

  it('a harmonic that rings as the finger lifts is no note', async () => {
    const harmonics = RIFF.map(({ at, length, pitch }) => ({
      at: at + length,
      pitch: pitch + 24,
      length: 0.04,
      level: 0.04,
    }));
    expect(pitchesOf((await heard(render([...RIFF, ...harmonics]))).notes)).toEqual(pitchesOf(RIFF));
  });
});

it.each([
  ['is no repeat if the wave goes on', [{ at: 0.1, pitch: 38, length: 0.8 }], 1],
  ['is one if the string is plucked again', [0.1, 0.5].map((at) => ({ at, pitch: 38, length: 0.4 })), 2],
])('an onset in the middle of a pitch %s', (_, plucks, count) => {
  const decoded = [0.1, 0.5].map((onset) => ({ onset, offset: onset + 0.4, pitch: 38 }));
  const joined = joinFalseRepeats({ samples: render(plucks), notes: decoded, settings: { referencePitch: 440 } }).notes;
  expect([joined.length, joined.at(-1).offset]).toEqual([count, 0.9]);
});

describe('an onset where a loud note ends', () => {
  const loud = render([{ at: 0.1, pitch: 33, length: 0.39 }]);
  const notes = [0.1, 0.5].map((onset) => ({ onset, offset: onset + 0.4, pitch: 33 }));
  const countIn = (samples) => joinTails({ samples, notes, settings: { referencePitch: 440 } }).notes.length;

  it('is no repeat if only its reverb goes on', () => {
    const hall = noise(0.8 * SONG_RATE, 0.006).map((sample, i) => sample * Math.exp((-4 * i) / SONG_RATE));
    expect(countIn(mixed(loud, convolved(loud, hall)))).toBe(1);
  });

  it('is one if the string is plucked again, however softly', () =>
    expect(countIn(mixed(loud, render([{ at: 0.5, pitch: 33, length: 0.29, level: 0.04 }])))).toBe(2));
});

describe('a bass alone', () => {
  it.each([
    ['out', (i) => i],
    ['in', (i) => 17 - i],
  ])('keeps every note of a line that fades %s by 40 dB', async (_, stepOf) => {
    const line = range(0, 17).map((i) => ({
      ...RIFF[i % RIFF.length],
      at: 0.2 + 0.3 * i,
      level: 0.4 * 0.01 ** (stepOf(i) / 17),
    }));
    const { notes, warnings } = await heard(render(line));
    expect([pitchesOf(notes), warnings]).toEqual([pitchesOf(line), []]);
  });

  it.each([
    ['drums', drums(0.05)],
    ['chords', chords(0.001)],
  ])('has no notes from %s that leak in', async (_, leak) => {
    const { notes, soundsLikeMix } = await heard(mixed(render(SONG_LINE), leak));
    expect([pitchesOf(notes), soundsLikeMix]).toEqual([pitchesOf(SONG_LINE), undefined]);
  });

  it('keeps a passage that is played 22 dB more softly', async () => {
    const line = [...RIFF, ...RIFF.map((note) => ({ ...note, at: note.at + 2, level: 0.032 }))];
    expect(pitchesOf((await heard(render(line))).notes)).toEqual(pitchesOf(line));
  });

  it('is found through a fuzz', async () => {
    const { notes, soundsLikeMix } = await heard(render(SONG_LINE).map((sample) => Math.tanh(60 * sample)));
    expect([pitchesOf(notes), soundsLikeMix]).toEqual([pitchesOf(SONG_LINE), undefined]);
  });

  it('has a note for each of sixteen plucks a second', async () => {
    const plucks = range(0, 23).map((i) => ({ at: 0.2 + i / 16, pitch: i < 12 ? 33 : 38, length: 0.055 }));
    expect(pitchesOf((await heard(render(plucks))).notes)).toEqual(pitchesOf(plucks));
  });

  it('is named right in a tremolo whose hard plucks are 55 cents sharp', async () => {
    const plucks = range(0, 15).map((i) => ({ at: 0.2 + i / 14, pitch: 33, length: 0.065, bend: () => 0.55 }));
    expect(new Set(pitchesOf((await heard(render(plucks))).notes))).toEqual(new Set([33]));
  });

  it('may be a sine whose pitch drops by an octave at the attack', async () => {
    const line = [28, 35, 31];
    let phase = 0;
    const audio = new Float32Array(2.1 * SONG_RATE).map((_, i) => {
      const [note, age] = [Math.floor(i / SONG_RATE / 0.7), ((i / SONG_RATE) % 0.7) - 0.1];
      phase = age < 0 ? 0 : phase + (2 * Math.PI * frequencyOf(line[note] + 12 * Math.exp(-age / 0.025))) / SONG_RATE;
      return Math.exp(-age) * Math.min(1, (0.6 - age) / 0.02) * Math.sin(phase);
    });
    expect(await written(audio)).toEqual(line.map((pitch) => ({ pitch })));
  });

  it.each([5, 7])(
    'gives one string of a double stop of %i semitones, and not the pitch that they share',
    async (interval) => {
      const { notes } = await heard(render([38, 38 + interval].map((pitch) => ({ at: 0.2, pitch, length: 0.7 }))));
      expect(pitchesOf(notes)).toEqual([expect.toBeOneOf([38, 38 + interval])]);
    },
  );
});

describe('a song', () => {
  it('is told from a bass alone', async () => expect((await heard(song(SONG_LINE))).soundsLikeMix).toBe(true));

  it('gives its bass line, and nothing where the bass rests', async () => {
    const { notes, soundsLikeMix } = await heard(song(SONG_LINE), { mix: true });
    expect([pitchesOf(notes), soundsLikeMix]).toEqual([pitchesOf(SONG_LINE), undefined]);
    notes.forEach(({ onset }, i) => expect(Math.abs(onset - SONG_LINE[i].at)).toBeLessThan(0.03));
    expect((await heard(mixed(drums(), chords()), { mix: true })).notes).toEqual([]);
  });

  it('takes its tempo from the drums where the bass is too sparse to show it', async () => {
    const { drumHits } = await heard(song(SONG_LINE), { mix: true });
    const notes = [0, 3.5, 7.5].map((beat) => ({
      onset: 0.25 + SONG_BEAT * beat,
      offset: 1 + SONG_BEAT * beat,
      pitch: 33,
      velocity: 90,
    }));
    expect(typicalBpm(arrange(notes).tempo)).not.toBeCloseTo(60 / SONG_BEAT, -0.5);
    expect(typicalBpm(arrange(notes, { drumHits }).tempo)).toBeCloseTo(60 / SONG_BEAT, -0.5);
  });
});

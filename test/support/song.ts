// A small band of sines and noise around the string model's bass, at 12 kHz. None of it is in the networks' training.
import { range } from '../../util/arrays';
import { noise, render, renderPartials } from './signals';

export const SONG_RATE = 12_000;
export const SONG_BEAT = 0.5;
const BARS = 3;
const ROOTS = [33, 29, 31];

/** The bass rests for the second bar. */
export const SONG_LINE = [0, 1, 1.5, 2, 3, 8, 9, 9.5, 10, 11].map((beat, i) => ({
  at: 0.25 + SONG_BEAT * beat,
  pitch: ROOTS[Math.floor(beat / 4)] + [0, 0, 7, 5, 0][i % 5],
  length: beat % 4 === 1 || beat % 1 ? 0.22 : 0.42,
}));

export function mixed(...tracks) {
  const sound = new Float32Array(Math.max(...tracks.map(({ length }) => length)));
  for (const track of tracks) track.forEach((sample, i) => (sound[i] += sample));
  return sound;
}

/** A kick on one and three, a snare on two and four, and a hi-hat on every eighth. */
export function drums(level = 1) {
  const sound = new Float32Array(SONG_RATE * (0.75 + 4 * BARS * SONG_BEAT));
  const hiss = noise(SONG_RATE / 4, 1);
  for (const eighth of range(0, 8 * BARS - 1)) {
    hiss.forEach((sample, i) => {
      const age = i / SONG_RATE;
      const kick = 0.5 * Math.exp(-age / 0.05) * Math.sin(2 * Math.PI * (55 * age + 1.5 * (1 - Math.exp(-age / 0.02))));
      const snare = 0.3 * Math.exp(-age / 0.05) * (sample + Math.sin(2 * Math.PI * 190 * age));
      const hat = 0.05 * Math.exp(-age / 0.06) * (sample - (hiss[i - 1] ?? 0));
      sound[Math.round(SONG_RATE * (0.25 + (eighth * SONG_BEAT) / 2)) + i] +=
        level * (hat + [kick, 0, snare, 0][eighth % 4]);
    });
  }
  return sound;
}

/** Bright minor sevenths on every beat. */
export function chords(level = 0.06) {
  const notes = range(0, 4 * BARS - 1).flatMap((beat) =>
    [24, 27, 31, 34].map((interval) => ({
      at: 0.25 + SONG_BEAT * beat,
      pitch: ROOTS[Math.floor(beat / 4)] + interval,
      length: SONG_BEAT,
      level,
    })),
  );
  return renderPartials(
    notes,
    range(1, 10).map((n) => [n, 1 / n ** 0.7]),
    { decay: 1.5 },
  );
}

export const song = (line) => mixed(render(line, { rate: SONG_RATE }), drums(), chords()).map((sample) => sample / 2);

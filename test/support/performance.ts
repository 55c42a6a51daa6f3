// A bass line as a player would give it: no two plucks, and no two performances, are quite alike.
import { Random } from '../../util/random';
import { noise, RATE, render } from './signals';

const BAR = [33, 33, 45, 43, 40, 28, 31, 31];

/** The same `seed` is the same recording. Its notes are 0.25 s apart, from 0.2 s on. */
export function performance(seed, { bars = 3, hiss = 1e-4, length = 0.22 } = {}) {
  const random = new Random(seed);
  const notes = Array.from({ length: bars * BAR.length }, (_, i) => {
    const onset = 0.2 + 0.25 * i + random.between(-0.008, 0.008);
    return { onset, offset: onset + length, pitch: BAR[i % BAR.length], velocity: 90 };
  });
  const sound = noise(Math.round((notes.length / 4 + 0.4) * RATE), hiss, seed);
  for (const { onset, pitch } of notes) {
    const string = { pluckPosition: random.between(0.12, 0.3), brightness: random.between(600, 1400) };
    const pluck = render([{ at: 0, pitch, length, level: random.between(0.25, 0.45) }], { string, tail: 0.02 });
    pluck.forEach((sample, i) => (sound[Math.round(onset * RATE) + i] += sample));
  }
  return { notes, sound };
}

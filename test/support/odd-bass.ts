// A bass that the shipped network has reason to doubt: every pluck begins a semitone sharp.
import { range } from '../../util/arrays';
import { Random } from '../../util/random';
import { render } from './signals';

const bend = (age) => 1.1 * Math.exp(-((age / 0.035) ** 2));

export function oddLine(count, seed, rate = 12_000) {
  const random = new Random(seed);
  const notes = range(0, count - 1).map((i) => ({
    at: 0.2 + 0.25 * i,
    pitch: random.integer(30, 38),
    length: 0.2,
    bend,
  }));
  return { notes, audio: render(notes, { rate }) };
}

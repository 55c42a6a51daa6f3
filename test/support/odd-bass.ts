// A bass that the shipped network has reason to doubt: every pluck begins a semitone sharp.
import { defaultSettings } from '../../music/parameters';
import { check } from '../../processor/fine-tuning/check';
import { weightsWith } from '../../processor/fine-tuning/weight-changes';
import { runWork } from '../../util/work';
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

/** How the tracker does, with a learned bass or without, on a line that no test learns from. */
export function onAnotherLine(bass) {
  const another = oddLine(30, 2);
  const notes = another.notes.map(({ at, length, pitch }) => ({ onset: at, offset: at + length, pitch }));
  return runWork(check({ sound: another.audio, notes }, bass && weightsWith(bass.network), defaultSettings()), {});
}

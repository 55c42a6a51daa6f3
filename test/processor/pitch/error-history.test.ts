import { expect, it } from 'vitest';
import { ErrorHistory } from '../../../processor/pitch/hybrid/error-history';
import { RULES } from '../../../processor/pitch/hybrid/rules';

const OPEN_A = 33;

function after(corrections) {
  const errors = new ErrorHistory(RULES);
  for (const correction of corrections) errors.record(correction);
  return errors;
}

/** P(onset), with 1% on the pitch that lies `interval` from the open A. */
const onsetAt = (interval) => Float32Array.from({ length: 128 }, (_, pitch) => 0.01 * (pitch === OPEN_A + interval));

it('adds no risk while there are no semitone errors', () => {
  expect(after([0, 12, -5]).neighbourRisk(onsetAt(-1), OPEN_A)).toBe(0);
});

it.each([-1, 1])('after a correction by %i, counts that neighbour four times, and the other not at all', (side) => {
  const errors = after([side]);
  expect(errors.neighbourRisk(onsetAt(side), OPEN_A)).toBeCloseTo(0.04, 6);
  expect(errors.neighbourRisk(onsetAt(-side), OPEN_A)).toBe(0);
});

it('counts at most three errors', () => {
  expect(after(Array(10).fill(1)).neighbourRisk(onsetAt(1), OPEN_A)).toBeCloseTo(0.12, 6);
});

it('forgets its errors within a song', () => {
  const errors = after([-1, -1, ...Array(200).fill(0)]);
  expect(errors.neighbourRisk(onsetAt(-1), OPEN_A)).toBeCloseTo(0, 3);
});

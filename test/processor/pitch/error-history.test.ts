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

it('adds no caution while there are no errors', () => {
  const errors = after([0, 0, 0]);
  expect(errors.caution).toBe(1);
  expect(errors.neighbourRisk(onsetAt(-1), OPEN_A)).toBe(0);
});

it.each([-1, 1])('after a correction by %i, counts that neighbour four times, and the other not at all', (side) => {
  const errors = after([side]);
  expect(errors.neighbourRisk(onsetAt(side), OPEN_A)).toBeCloseTo(0.04, 6);
  expect(errors.neighbourRisk(onsetAt(-side), OPEN_A)).toBe(0);
});

it.each([
  { corrections: [-1], caution: 1 },
  { corrections: [12], caution: 2 },
  { corrections: [12, -5, 7, 12], caution: 16 },
])('after corrections by $corrections, divides the allowed risk by $caution', ({ corrections, caution }) => {
  expect(after(corrections).caution).toBeCloseTo(caution, 6);
});

it('forgets its errors within a song', () => {
  const errors = after([12, -1, 12, -1, ...Array(200).fill(0)]);
  expect(errors.caution).toBe(1);
  expect(errors.neighbourRisk(onsetAt(-1), OPEN_A)).toBeCloseTo(0, 3);
});

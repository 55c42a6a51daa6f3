import { expect, it } from 'vitest';
import { TrackRecord } from '../../../processor/pitch/hybrid/track-record';

const OPEN_A = 33;

function after(corrections) {
  const record = new TrackRecord();
  for (const correction of corrections) record.count(correction);
  return record;
}

/** The judge gives one chance in a hundred to the pitch that lies `interval` from the open A. */
const withRival = (interval) => Float32Array.from({ length: 128 }, (_, pitch) => 0.01 * (pitch === OPEN_A + interval));

it('asks nothing more of a player who has never misled it', () => {
  const record = after([0, 0, 0]);
  expect(record.caution).toBe(1);
  expect(record.suspicion(withRival(-1), OPEN_A)).toBe(0);
});

it.each([-1, 1])('after corrections by %i, suspects that neighbour and not the other', (side) => {
  const record = after([side, 0, side]);
  expect(record.suspicion(withRival(side), OPEN_A)).toBeGreaterThan(0.05);
  expect(record.suspicion(withRival(-side), OPEN_A)).toBe(0);
});

it('is made more cautious by wild guesses than by near ones', () => {
  expect(after([12, -5]).caution).toBeGreaterThan(4 * after([-1, -1]).caution);
});

it('forgives in the course of a song', () => {
  const record = after([12, -1, 12, -1, ...Array(200).fill(0)]);
  expect(record.caution).toBe(1);
  expect(record.suspicion(withRival(-1), OPEN_A)).toBeLessThan(0.001);
});

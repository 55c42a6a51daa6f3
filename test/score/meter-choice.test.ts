// The time signature of played bass lines, at several tempi.
import { expect, it } from 'vitest';
import { arrange } from '../../score/piece';
import { barTicks, meterName, QUARTER } from '../../score/time/meter';
import { timeAt } from '../../score/time/tempo-map';
import { perform, line } from '../support/scores';

const ROOTS = [33, 33, 38, 33, 40, 38, 31, 33, 36, 38, 40, 33];
/** A bar's lengths in quarters, each with its interval over the bar's root. */
const over = (lengths, intervals) => {
  const bar = lengths.reduce((all, length) => all + Math.abs(length), 0);
  return {
    bar,
    written: ROOTS.flatMap((root, i) =>
      line(
        lengths,
        intervals.map((step) => root + step),
        i * bar,
      ),
    ),
  };
};

it.each([
  ['3/4', 'a waltz', over([1, 1, 1], [0, 7, 7]), [96, 132]],
  ['3/4', 'a slow waltz', over([2, 1], [0, 7]), [84, 120]],
  ['3/4', 'a waltz with eighths', over([1.5, 0.5, 1], [0, 0, 7]), [90, 126]],
  ['6/8', 'a jig', over([0.5, 0.5, 0.5, 1, 0.5], [0, 4, 7, 12, 7]), [135, 165]],
  ['6/8', 'a ballad', over([1.5, 0.5, 0.5, 0.5], [0, 7, 9, 7]), [90, 120]],
  ['12/8', 'a slow blues', over([1, 0.5, 1.5, 1, 0.5, 0.5, 0.5, 0.5], [0, 0, 4, 7, 7, 9, 7, 4]), [120, 165]],
  [
    '4/4',
    'a shuffle',
    over(
      [2, 1, 2, 1, 2, 1, 2, 1].map((thirds) => thirds / 3),
      [0, 0, 4, 4, 7, 7, 9, 7],
    ),
    [90, 130],
  ],
  ['4/4', 'three, three and two', over([1.5, 1.5, 1], [0, 7, 0]), [90, 130]],
  ['4/4', 'even eighths', over(Array(8).fill(0.5), [0]), [100, 150]],
  ['4/4', 'a walking line', over([1, 1, 1, 1], [0, 4, 7, 5]), [100, 120]],
])('is %s for %s, with the bar lines at the changes of root', (time, _, { bar, written }, tempi) => {
  for (const bpm of tempi) {
    const { meter, tempo } = arrange(perform(written, { bpm, looseness: 0.008 }));
    expect([bpm, meterName(meter)]).toEqual([bpm, time]);
    const barLine = timeAt(tempo, (4 * barTicks(meter)) / QUARTER);
    expect(barLine).toBeCloseTo(0.5 + (4 * bar * 60) / bpm, 1);
  }
});

it('is 4/4 for two bars of a waltz, and for triplets at a tempo that is given', () => {
  expect(meterName(arrange(perform(over([1, 1, 1], [0, 7, 7]).written.slice(0, 6))).meter)).toBe('4/4');
  const triplets = over(Array(12).fill(1 / 3), [0, 4, 7]).written;
  expect(meterName(arrange(perform(triplets), { bpm: 100 }).meter)).toBe('4/4');
});

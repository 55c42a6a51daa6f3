// The fast difference functions against their defining sums.
import { expect, it } from 'vitest';
import { CombinedDifference } from '../../../processor/dsp/period/combined-difference';
import { DifferenceCurve } from '../../../processor/dsp/period/difference-curve';
import { YinDifference } from '../../../processor/dsp/period/yin-difference';
import { range } from '../../../util/arrays';
import { sum } from '../../../util/statistics';
import { noise } from '../../support/signals';

const x = noise(1200, 1);
const squares = (from, until, differenceAt) => sum(range(from, until - 1).map((i) => differenceAt(i) ** 2));

function curveOf(length) {
  return Object.assign(new DifferenceCurve(length), { length });
}

it.each([
  [64, 0.35],
  [100, 0],
  [100, 1],
  [557, 0.35],
])('the combined function of halves of %d, with α = %d', (half, alpha) => {
  const curve = curveOf(half);
  new CombinedDifference(600).measure(x, 2 * half, half, alpha, curve);
  for (const lag of range(1, half - 1)) {
    const forward = squares(0, half, (i) => x[i] - x[i + lag]);
    const backward = squares(half, 2 * half, (i) => x[i] - x[i - lag]);
    const circular = squares(0, 2 * half, (i) => x[i] - x[(i + lag) % (2 * half)]);
    expect(curve.values[lag]).toBeCloseTo((alpha * (forward + backward)) / 2 + (1 - alpha) * circular, 3);
  }
});

it("YIN's function", () => {
  const curve = curveOf(400);
  new YinDifference(700).measure(x, 1000, 300, curve);
  for (const lag of range(1, 399))
    expect(curve.values[lag]).toBeCloseTo(
      squares(700, 1000, (i) => x[i] - x[i - lag]),
      3,
    );
});

it('chooses the bottom of the first dip under k, though a later one is deeper', () => {
  const curve = curveOf(12);
  curve.values.set([1, 1, 1, 0.19, 0.15, 0.1, 0.15, 1, 0.5, 0, 0.5, 1]);
  curve.chooseDip(2, 0.2);
  expect(curve.period).toBeCloseTo(5, 5);
});

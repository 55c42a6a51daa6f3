import { expect, it } from 'vitest';
import { hopsIn } from '../../../processor/dsp/analysis-rate';
import { RhythmHistory } from '../../../processor/networks/live/rhythm-history';

/** The inputs at `wait` seconds after the last of some notes, which lie `intervals` apart. */
function inputsAfter(intervals, wait) {
  const history = new RhythmHistory();
  history.add(0);
  for (const interval of intervals) {
    history.advance(hopsIn(interval));
    history.add(0);
  }
  history.advance(hopsIn(wait));
  const floats = new Float32Array(4);
  history.write(floats, 0);
  return { expectation: floats[0], predictability: floats[2] };
}

const EIGHTHS = new Array(16).fill(0.25);

it('after steady eighths, expects an eighth most, then a sixteenth or a quarter, and nothing between', () => {
  const [eighth, sixteenth, quarter, between] = [0.25, 0.125, 0.5, 0.37].map(
    (interval) => inputsAfter(EIGHTHS, interval + 0.012).expectation,
  );
  expect(eighth).toBeCloseTo(2, 0);
  for (const related of [sixteenth, quarter]) expect(related / eighth).toBeCloseTo(0.6, 1);
  expect(between).toBe(0);
});

it('says that free playing has not been predictable', () => {
  expect(inputsAfter(EIGHTHS, 0).predictability).toBeGreaterThan(2);
  expect(inputsAfter([0.2, 0.9, 0.31, 0.72, 0.53, 1.2], 0).predictability).toBeLessThan(0.2);
});

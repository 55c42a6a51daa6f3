import { expect, it } from 'vitest';
import { Lull } from '../../../processor/pitch/hybrid/lull';
import { Verdict } from '../../../processor/pitch/hybrid/verdict';
import { range } from '../../../util/arrays';
import { mean } from '../../../util/statistics';

const PERIOD = 218.2;
const tone = (i) => 0.3 * Math.sin((2 * Math.PI * i) / PERIOD);

/** For each of 200 hops, whether the judge hears it. */
function judged(sampleAt, held) {
  const signal = Float32Array.from(range(0, 512 + 200 * 32), sampleAt);
  const lull = Object.assign(new Lull(), { period: PERIOD });
  const verdict = Object.assign(new Verdict(), { silence: 0, favourite: 33 });
  verdict.held[33] = held;
  return range(1, 200).map((hop) => Number(!lull.isSkippable(signal.subarray(32 * hop, 32 * hop + 512), verdict)));
}

it('lets the judge rest in a steady note', () => {
  expect(mean(judged(tone, 0.99).slice(40))).toBe(1 / 8);
});

it('never lets a judge rest that is unsure', () => {
  expect(mean(judged(tone, 0.9))).toBe(1);
});

it.each(range(100, 107))('wakes the judge in the very hop of an attack, and for a period of low B (hop %d)', (hop) => {
  const struck = (i) => tone(i) + (i >= 512 + 32 * hop ? 0.05 * Math.cos(0.2 * i) : 0);
  expect(judged(struck, 0.99).slice(hop, hop + 13)).toEqual(Array(13).fill(1));
});

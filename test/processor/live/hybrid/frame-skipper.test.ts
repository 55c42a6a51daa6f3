import { expect, it } from 'vitest';
import { FrameSkipper } from '../../../../processor/live/hybrid/frame-skipper';
import { RULES } from '../../../../processor/live/hybrid/rules';
import { Probabilities } from '../../../../processor/networks/live/probabilities';
import { range } from '../../../../util/arrays';
import { mean } from '../../../../util/statistics';

const PERIOD = 218.2;
const tone = (i) => 0.3 * Math.sin((2 * Math.PI * i) / PERIOD);

/** For each of 200 hops, whether the network runs. */
function runs(sampleAt, held) {
  const signal = Float32Array.from(range(0, 512 + 200 * 32), sampleAt);
  const skipper = Object.assign(new FrameSkipper(RULES), { period: PERIOD });
  const probabilities = Object.assign(new Probabilities(), { silence: 0, likeliest: 33 });
  probabilities.held[33] = held;
  return range(1, 200).map((hop) =>
    Number(!skipper.shouldSkip(signal.subarray(32 * hop, 32 * hop + 512), probabilities)),
  );
}

it('runs the network on one hop in eight of a steady note', () => {
  expect(mean(runs(tone, 0.99).slice(40))).toBe(1 / 8);
});

it('runs it on every hop while it is unsure', () => {
  expect(mean(runs(tone, 0.9))).toBe(1);
});

it.each(range(100, 107))('runs it in the very hop of an attack, and for a period of low B (hop %d)', (hop) => {
  const struck = (i) => tone(i) + (i >= 512 + 32 * hop ? 0.05 * Math.cos(0.2 * i) : 0);
  expect(runs(struck, 0.99).slice(hop, hop + 13)).toEqual(Array(13).fill(1));
});

import { expect, it } from 'vitest';
import { frequencyOf } from '../../../music/pitch';
import { stretchOf } from '../../../processor/pitch/hybrid/stretch';
import { sum } from '../../../util/statistics';

const RATE = 12_000;

const tone = (pitch, levels) =>
  Float32Array.from({ length: 2048 }, (_, i) =>
    sum(levels.map((level, n) => level * Math.sin((2 * Math.PI * (n + 1) * frequencyOf(pitch) * i) / RATE + n))),
  );

it.each([
  { pitch: 23, stretch: 0.25, levels: [1, 1, 1, 1] },
  { pitch: 33, stretch: 0, levels: [1, 0.5, 2] },
  { pitch: 40, stretch: 0.2, levels: [0, 1, 1] },
  { pitch: 67, stretch: -0.1, levels: [1] },
])('finds that a period is $stretch above the low partials of note $pitch', ({ pitch, stretch, levels }) => {
  const period = RATE / frequencyOf(pitch + stretch);
  expect(Math.abs(stretchOf(tone(pitch, levels), period) - stretch)).toBeLessThan(0.02);
});

it('finds none in silence', () => expect(stretchOf(new Float32Array(2048), 200)).toBe(0));

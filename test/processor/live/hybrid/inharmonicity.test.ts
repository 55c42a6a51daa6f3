import { expect, it } from 'vitest';
import { frequencyOf } from '../../../../music/pitch';
import { inharmonicityOf } from '../../../../processor/live/hybrid/inharmonicity';
import { sum } from '../../../../util/statistics';

const RATE = 12_000;

const tone = (pitch, levels) =>
  Float32Array.from({ length: 2048 }, (_, i) =>
    sum(levels.map((level, n) => level * Math.sin((2 * Math.PI * (n + 1) * frequencyOf(pitch) * i) / RATE + n))),
  );

it.each([
  { pitch: 23, sharpness: 0.25, levels: [1, 1, 1, 1] },
  { pitch: 33, sharpness: 0, levels: [1, 0.5, 2] },
  { pitch: 40, sharpness: 0.2, levels: [0, 1, 1] },
  { pitch: 67, sharpness: -0.1, levels: [1] },
])('finds that a period is $sharpness above the low partials of note $pitch', ({ pitch, sharpness, levels }) => {
  const period = RATE / frequencyOf(pitch + sharpness);
  expect(Math.abs(inharmonicityOf(tone(pitch, levels), period) - sharpness)).toBeLessThan(0.02);
});

it('finds none in silence', () => expect(inharmonicityOf(new Float32Array(2048), 200)).toBe(0));

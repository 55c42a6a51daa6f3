import { expect, it } from 'vitest';
import { convolved } from '../../tools/trainer/responses';
import { noise } from '../support/signals';

it.each([3, 3000])('a response that is one echo after %d samples adds that echo, across blocks', (delay) => {
  const sound = noise(20_000, 1);
  const wet = convolved(sound, Object.assign(new Float32Array(delay + 1), { 0: 1, [delay]: -0.5 }));
  const errors = wet.map((sample, i) => Math.abs(sample - sound[i] + 0.5 * (sound[i - delay] ?? 0)));
  expect(Math.max(...errors)).toBeLessThan(1e-5);
});

import { expect, it } from 'vitest';
import { concatenate, resample, Resampler } from '../../../processor/dsp/resampler';
import { amplitudeAt, noise, sine } from '../../support/signals';

it.each([8000, 44_100, 192_000])('brings a tone from %d Hz with its level and its timing', (rate) => {
  const [made, wanted] = [resample(sine(300, 0.2, rate), rate, 12_000), sine(300, 0.2, 12_000)];
  expect(Math.max(...made.slice(100, -100).map((sample, i) => Math.abs(sample - wanted[i + 100])))).toBeLessThan(0.005);
});

it('does not fold a high tone down', () => {
  expect(amplitudeAt(resample(sine(11_000, 0.2, 44_100), 44_100, 12_000), 1000, 12_000)).toBeLessThan(0.001);
});

it('gives the same in pieces as whole', () => {
  const input = noise(5000, 1);
  const resampler = new Resampler(44_100, 12_000);
  const pieces = [input.subarray(0, 7), input.subarray(7, 3001), input.subarray(3001)].map((piece) =>
    resampler.push(piece),
  );
  expect(concatenate([...pieces, resampler.flush()])).toEqual(resample(input, 44_100, 12_000));
});

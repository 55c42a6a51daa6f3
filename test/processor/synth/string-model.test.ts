import { expect, it } from 'vitest';
import { frequencyOf } from '../../../music/pitch';
import { toDecibels } from '../../../music/units';
import { pluckString } from '../../../processor/synth/string-model';
import { minBy, range } from '../../../util/arrays';
import { amplitudeAt } from '../../support/signals';

const RATE = 24_000;
const A = frequencyOf(33);
const pluck = (options) =>
  pluckString(33, 1, RATE, { stiffness: 0, brightness: 8000, pickupPosition: 0.07, ...options });
const centsFrom = (sound, frequency) =>
  minBy(
    range(-20, 20).map((i) => 3 * i),
    (cents) => -amplitudeAt(sound, frequency * 2 ** (cents / 1200), RATE),
  );

it.each([23, 33, 55, 74])('is in tune at note %d', (pitch) =>
  expect(Math.abs(centsFrom(pluckString(pitch, 1, RATE), frequencyOf(pitch)))).toBeLessThanOrEqual(3),
);

it.each(['pluckPosition', 'pickupPosition'])('lacks the fourth partial with its %s at a quarter', (position) => {
  const sound = pluck({ [position]: 0.25 });
  expect(amplitudeAt(sound, 4 * A, RATE)).toBeLessThan(amplitudeAt(sound, 3 * A, RATE) / 20);
});

it('falls by 60 dB in its decay time', () => {
  const sound = pluck({ decay: 2, brightDecay: 2 });
  const [early, late] = [0, 0.5].map((time) =>
    toDecibels(amplitudeAt(sound.subarray(time * RATE, (time + 0.5) * RATE), A, RATE)),
  );
  expect(early - late).toBeCloseTo(15, 0);
});

it('has partials as sharp as its stiffness makes them', () => {
  const expected = 600 * Math.log2((1 + 36e-3) / (1 + 1e-3));
  expect(Math.abs(centsFrom(pluck({ stiffness: 1e-3, pluckPosition: 0.1 }), 6 * A) - expected)).toBeLessThan(7);
});

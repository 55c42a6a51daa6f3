import { expect, it } from 'vitest';
import * as CLASS from '../../processor/networks/look-ahead/shape';
import { Targets } from '../../tools/trainer/look-ahead/targets';
import { cutSample, LEAD_IN, SAMPLE_RATE } from '../../tools/trainer/sample';
import { sustained } from '../../tools/trainer/sustain';
import { range } from '../../util/arrays';
import { sum } from '../../util/statistics';
import { amplitudeAt, sine } from '../support/signals';

const classOf = (pitch, output) => 4 * (pitch - 21) + output;
const slide = new Targets([
  { kind: 'plucked', onset: 0.1, offset: 0.4, pitch: 33 },
  { kind: 'passing', onset: 0.4, offset: 0.5, pitch: 34, glide: 0.002 },
  { kind: 'slurred', onset: 0.5, offset: 0.8, pitch: 35, glide: 0.002 },
  { kind: 'slurred', onset: 0.8, offset: 1, pitch: 33, glide: 0.002 },
]);

it.each([
  [0.05, CLASS.SILENCE],
  [0.1, classOf(33, CLASS.PLUCKED)],
  [0.3, classOf(33, CLASS.HELD)],
  [0.45, CLASS.RISING],
  [0.5, classOf(35, CLASS.SLID)],
  [0.8, classOf(33, CLASS.SLURRED)],
  [1.1, CLASS.SILENCE],
])('teaches a slide and a pull-off, at %f s', (time, only) =>
  expect(slide.at(Math.round(time / CLASS.FRAME_SECONDS))).toEqual([{ share: 1, classes: [only] }]),
);

it('spreads an onset over two and a half frames', () => {
  const targets = range(0, 30).flatMap((frame) => slide.at(frame));
  const onsets = targets.filter(({ classes }) => classes.includes(classOf(33, CLASS.PLUCKED)));
  expect(sum(onsets.map(({ share }) => share))).toBeCloseTo(2.5, 0.5);
});

it('lets a note that was cut short ring on, at its pitch and dying as it was', () => {
  const note = sine(55, 0.6, SAMPLE_RATE).map((sample, i) => sample * Math.exp(-i / SAMPLE_RATE));
  const { sound, length } = sustained(cutSample(note, 0, 0.6, 33));
  const second = sound.subarray((LEAD_IN + 1.25) * SAMPLE_RATE, (LEAD_IN + 1.75) * SAMPLE_RATE);
  expect(length).toBe(2);
  expect(amplitudeAt(second, 55, SAMPLE_RATE)).toBeCloseTo(Math.exp(-1.5), 1.5);
});

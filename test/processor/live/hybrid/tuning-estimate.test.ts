import { expect, it } from 'vitest';
import { RULES } from '../../../../processor/live/hybrid/rules';
import { TuningEstimate } from '../../../../processor/live/hybrid/tuning-estimate';

function offsetAfter(measured, noteOf, inharmonicity = 0) {
  const estimate = new TuningEstimate(RULES);
  for (const pitch of measured) estimate.update(pitch, noteOf(pitch), inharmonicity);
  return estimate.offset;
}

it('follows a bass whose young notes are more than a quarter tone sharp', () => {
  expect(offsetAfter([40.45, 40.6, 40.62, 40.58, 40.6], () => 40)).toBeCloseTo(0.55, 1);
});

it('tells a flat bass from a sharp one with stiff strings, though their periods are the same', () => {
  const measured = [40.6, 45.62, 43.61, 40.62, 38.62];
  expect(offsetAfter(measured, Math.round)).toBeCloseTo(-0.38, 1);
  expect(offsetAfter(measured, Math.round, 0.25)).toBeCloseTo(0.62, 1);
});

it.each([-0.48, -0.35, 0.35, 0.48])('keeps to the nearest semitone for a bass that is tuned %d away', (tuning) => {
  const measured = [40, 45, 43, 40, 38].map((pitch, i) => pitch + tuning + (i % 2 ? 0.02 : -0.02));
  expect(offsetAfter(measured, Math.round)).toBeCloseTo(tuning, 1);
});

it('is not led a semitone astray by a run of bent notes', () => {
  expect(Math.abs(offsetAfter([40.3, 40.45, 40.6, 40.7, 40.8, ...Array(12).fill(39.95)], () => 40))).toBeLessThan(0.15);
});

it.each([
  ['none for notes that agree', [40.2, 45.2, 33.2, 38.2], 0],
  ['all for notes half a semitone apart', [40.25, 44.75, 33.25, 37.75], 1],
])('has a spread of %s', (_, measured, spread) => {
  const estimate = new TuningEstimate(RULES);
  for (const pitch of measured) estimate.update(pitch, Math.round(pitch));
  expect(estimate.spread).toBeCloseTo(spread, 1);
});

it('keeps near the reference for a fretless whose first notes scatter around the quarter tone', () => {
  const measured = [40.05, 44.65, 43.4, 37.6, 35.35, 39.9, 33.42, 44.62];
  expect(Math.abs(offsetAfter(measured, Math.round))).toBeLessThan(0.15);
});

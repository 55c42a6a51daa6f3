import { expect, it } from 'vitest';
import { toAmplitude } from '../../../../music/units';
import { hopsIn } from '../../../../processor/dsp/analysis-rate';
import { GhostGuard } from '../../../../processor/live/hybrid/ghost-guard';
import { RULES } from '../../../../processor/live/hybrid/rules';

const [LOW_E, HIGH_G] = [28, 55];

/** A guard that has processed each `[decibels, seconds]` in turn. */
function after(segments, isNoteOn = true) {
  const guard = new GhostGuard(RULES);
  for (const [level, seconds] of segments) {
    const hop = new Float32Array(32).fill(toAmplitude(level));
    for (let i = 0; i < hopsIn(seconds); i++) guard.process(hop, isNoteOn);
  }
  return guard;
}

const afterDrop = (by, seconds) =>
  after([
    [-10, 0.2],
    [-10 - by, seconds],
  ]);

it('allows a note as loud as the last, is careful with a faint one, and vetoes one in a damped tail', () => {
  expect(afterDrop(3, 0.03).riskScale(LOW_E)).toBe(1);
  expect(afterDrop(10, 0.03).riskScale(LOW_E)).toBeCloseTo(0.34, 1);
  expect(afterDrop(20, 0.03).riskScale(LOW_E)).toBe(0);
});

it('measures a note by its own period, and not by the end of the note before', () => {
  expect(afterDrop(20, 0.012).riskScale(HIGH_G)).toBe(0);
  expect(afterDrop(20, 0.012).riskScale(LOW_E)).toBeGreaterThan(0.9);
});

it('allows a faint note once the loud one is forgotten', () => {
  expect(afterDrop(20, 0.8).riskScale(LOW_E)).toBe(1);
});

it('vetoes a steady hum, and allows a note that rises out of it', () => {
  const hum = [-50, 1];
  expect(after([hum], false).riskScale(LOW_E)).toBe(0);
  expect(after([hum, [-44, 0.01]], false).riskScale(LOW_E)).toBe(1);
});

import { expect, it } from 'vitest';
import { frequencyOf } from '../../../music/pitch';
import { clipOf } from '../../../score/clip';
import { largest } from '../../../util/statistics';
import { engineRig } from '../../support/engine';
import { amplitudeAt, RATE } from '../../support/signals';

const A2 = { kind: 'audition', pitch: 45, velocity: 100, length: 0.3 };
const levelOf = (sound, pitch) => amplitudeAt(sound.subarray(0.05 * RATE), frequencyOf(pitch), RATE);

it('sounds a note with the synth switched off, ends it by itself, and sends no MIDI', () => {
  const { engine, playUntil, messages } = engineRig({ synth: 0 });
  engine.handle(A2);
  expect(levelOf(playUntil(0.3), 45)).toBeGreaterThan(0.03);
  playUntil(0.6);
  expect([largest(playUntil(0.8)), messages]).toEqual([0, []]);
});

it('ends a note when the next is tried', () => {
  const { engine, playUntil } = engineRig({ synth: 1 });
  engine.handle({ ...A2, length: 10 });
  playUntil(0.1);
  engine.handle({ ...A2, pitch: 50 });
  playUntil(2);
  expect(largest(playUntil(2.2))).toBeLessThan(1e-4);
});

it('plays a preview at the level that the balance gives it', () => {
  const clip = clipOf([{ onset: 0, offset: 1, pitch: 45, velocity: 90 }], (time) => time, 0);
  const [full, half] = [0, -6.02].map((level) => {
    const { engine, playUntil } = engineRig();
    engine.handle({ kind: 'preview', preview: { clip, start: 0, period: Infinity, isAudible: true, level } });
    return levelOf(playUntil(0.3), 45);
  });
  expect(half / full).toBeCloseTo(0.5, 2);
});

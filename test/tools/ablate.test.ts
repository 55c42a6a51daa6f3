import { describe, expect, it } from 'vitest';
import { RULES } from '../../processor/live/hybrid/rules';
import { score } from '../../tools/ablate/score';
import { RULE_NAMES, rulesWithout } from '../../tools/ablate/switches';
import { variantOf } from '../../tools/ablate/variants';
import { amplitudeAt, RATE, render, RIFF, sine } from '../support/signals';

const labels = RIFF.map(({ at, pitch, length }) => ({ onset: at, offset: at + length, pitch }));
const riff = { kind: 'notes', rate: RATE, samples: render(RIFF), labels };
const silence = { kind: 'notes', rate: RATE, samples: new Float32Array(2 * RATE), labels: [] };

it.each(RULE_NAMES)('switches off %s, and no other rule', (name) => {
  const rules = rulesWithout([name]);
  expect(RULE_NAMES.filter((other) => JSON.stringify(rules[other]) !== JSON.stringify(RULES[other]))).toEqual([name]);
});

describe('the score', () => {
  it('of a clean riff is perfect', () => {
    expect(score([riff], RULES)).toMatchObject({ right: 100, extra: 0, stutter: 0 });
  });

  it('counts a note without a label as extra, unless only sure notes are labelled', () => {
    const extraFor = (kind) => score([{ ...riff, kind, labels: labels.slice(1) }], RULES).extra;
    expect(['notes', 'sure'].map(extraFor)).toEqual([20, 0]);
  });

  it('counts a frame for each of the 375 hops in a second, when none is skipped', () => {
    const hum = variantOf(silence, { hum: -40 });
    expect(score([hum], rulesWithout(['frameSkipping'])).frames).toBe(375);
  });
});

describe('a variant', () => {
  it('that is 1200 cents sharp is an octave higher, and its labels twice as early', () => {
    const { samples, labels: moved } = variantOf({ ...riff, samples: sine(100, 1) }, { cents: 1200 });
    expect(amplitudeAt(samples, 200, RATE)).toBeCloseTo(0.5, 2);
    expect(moved[0]).toEqual({ onset: 0.1, offset: 0.225, pitch: 33 });
  });

  it('has its hum at the RMS level that is asked for', () => {
    expect(amplitudeAt(variantOf(silence, { hum: -20 }).samples, 60, RATE)).toBeCloseTo(0.1 * Math.SQRT2, 4);
  });
});

import { describe, expect, it } from 'vitest';
import { defaultSettings } from '../../../../music/parameters';
import { frequencyOf, NO_PITCH } from '../../../../music/pitch';
import { CombinedDifference } from '../../../../processor/dsp/period/combined-difference';
import { DifferenceCurve } from '../../../../processor/dsp/period/difference-curve';
import { FinePitch } from '../../../../processor/live/hybrid/fine-pitch';
import { HybridEstimator } from '../../../../processor/live/hybrid/hybrid';
import { RULES } from '../../../../processor/live/hybrid/rules';
import { clamp } from '../../../../util/math';
import { median } from '../../../../util/statistics';
import { hopsOf, noise, OPEN_STRINGS, pitchesOf, render, RIFF } from '../../../support/signals';
import { track } from '../../../support/tracking';

function follow(audio, settings) {
  const estimator = new HybridEstimator();
  estimator.configure({ ...defaultSettings(), ...settings });
  for (const hop of hopsOf(audio)) estimator.process(hop, true);
  return estimator;
}

describe.each(OPEN_STRINGS)('the open $name', ({ pitch }) => {
  const lineOf = (before) => [...before, pitch].map((each, i) => ({ at: 0.1 + 0.3 * i, pitch: each }));
  const line = lineOf([36, 41, 31, 35]);

  it('is sent within 30 ms in most lines, and within 40 ms in all', () => {
    const others = [
      [33, 45, 43, 40],
      [40, 38, 35, 33],
      [43, 40, 38, 31],
      [pitch, pitch, pitch, pitch],
    ];
    const delays = [line, ...others.map(lineOf)].map((each) => track(render(each)).at(-1).onset - 1.3);
    expect(median(delays)).toBeLessThan(0.03);
    expect(Math.max(...delays)).toBeLessThan(0.04);
  });

  it('is sent after about two periods as the very first note, when nothing is known of the bass', () =>
    expect(track(render([{ at: 0.1, pitch }]))[0].onset - 0.1).toBeLessThan(2 / frequencyOf(pitch) + 0.002));

  it('is released within 25 ms of its damping', () =>
    expect(track(render(line)).at(-1).offset - 1.55).toBeLessThan(0.025));
});

it('follows a bass that is tuned 40 cents flat', () => {
  const played = [...RIFF, ...RIFF.map((note) => ({ ...note, at: note.at + 1.8 }))];
  const notes = track(render(played.map((note) => ({ ...note, pitch: note.pitch - 0.4 }))));
  expect(pitchesOf(notes).slice(-9)).toEqual(pitchesOf(played).slice(-9));
});

it('knows the tuning from the first note', () => {
  const first = render([{ at: 0.05, pitch: 36.35, length: 0.4 }], { rate: 12_000, string: { stiffness: 0 } });
  expect(follow(first, {}).tuning).toBeCloseTo(0.35, 1);
});

it('stays in tune through notes that are slowly bent by a tone', () => {
  const bend = (age) => 2 * clamp((age - 0.25) / 0.6, 0, 1);
  const played = [43, 45, 40, 43].map((pitch, i) => ({ at: 0.1 + 1.1 * i, pitch, length: 1, bend }));
  expect(follow(render(played, { rate: 12_000 }), {}).tuning).toBeCloseTo(0, 1);
});

describe('its parameters', () => {
  const held = render([{ at: 0.05, pitch: 36.2, length: 0.4 }], {
    rate: 12_000,
    tail: 0,
    string: { stiffness: 0 },
  }).slice(0, 4800);

  it('measures the fine pitch to 5 cents', () => expect(follow(held, {}).finePitch).toBeCloseTo(36.2, 1));

  it.each([0.5, 0.7, 0.9])(
    'sends an A in the hop in which its risk falls under 1 − a confidence of %d',
    (confidence) => {
      const estimator = new HybridEstimator({ ...RULES, thresholdDecay: { ...RULES.thresholdDecay, largestRisk: 0 } });
      estimator.configure({ ...defaultSettings(), confidence });
      const { probabilities } = estimator.network;
      const hops = hopsOf(render([{ at: 0.05, pitch: 33 }], { rate: 12_000 })).map((hop) => ({
        isSent: estimator.process(hop, true) !== undefined,
        pitch: estimator.pitch,
        isSure: probabilities.onset[33] - probabilities.rivals >= confidence,
      }));
      expect(hops.find(({ isSent }) => isSent).pitch).toBe(33);
      expect(hops.findIndex(({ isSent }) => isSent)).toBe(hops.findIndex(({ isSure }) => isSure));
    },
  );

  it.each([0, 0.35, 1])('measures with the combined difference function of α = %d', (alpha) => {
    const fine = new FinePitch(RULES);
    fine.configure({ ...defaultSettings(), alpha });
    fine.start(36, 0, false);
    fine.update(held, 36, false);
    // Three periods of C2 are 550 samples.
    const expected = Object.assign(new DifferenceCurve(512), { length: 275 });
    new CombinedDifference(512).measure(held, held.length, 275, alpha, expected);
    expected.normalise();
    expect(fine.curve.values).toEqual(expected.values);
  });

  it('accepts a noisy dip only if it reaches k', () => {
    const noisy = noise(held.length, 0.07).map((hiss, i) => hiss + held[i]);
    expect(follow(noisy, { threshold: 0.02 }).finePitch).toBe(NO_PITCH);
    expect(follow(noisy, { threshold: 0.4 }).finePitch).toBeCloseTo(36.2, 0);
  });
});

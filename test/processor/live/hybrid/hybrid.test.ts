import { describe, expect, it } from 'vitest';
import { defaultSettings } from '../../../../music/parameters';
import { frequencyOf, NO_PITCH } from '../../../../music/pitch';
import { CombinedDifference } from '../../../../processor/dsp/period/combined-difference';
import { DifferenceCurve } from '../../../../processor/dsp/period/difference-curve';
import { DISSIMILARITY, FEATURE_WORDS } from '../../../../processor/kernel/constants';
import { Heap } from '../../../../processor/kernel/heap';
import { ScalarLoops } from '../../../../processor/kernel/scalar-loops';
import { AttackSharpness } from '../../../../processor/live/hybrid/attack-sharpness';
import { FinePitch } from '../../../../processor/live/hybrid/fine-pitch';
import { HybridEstimator } from '../../../../processor/live/hybrid/hybrid';
import { RULES } from '../../../../processor/live/hybrid/rules';
import { TuningEstimate } from '../../../../processor/live/hybrid/tuning-estimate';
import { Features } from '../../../../processor/networks/live/features';
import { PitchNetwork } from '../../../../processor/networks/live/pitch-network';
import { BASS_PLAN, HEAP_WORDS, LOWEST_PITCH } from '../../../../processor/networks/live/shape';
import { range } from '../../../../util/arrays';
import { clamp } from '../../../../util/math';
import { median } from '../../../../util/statistics';
import { noise, OPEN_STRINGS, pitchesOf, render, RIFF } from '../../../support/signals';
import { track } from '../../../support/tracking';

const hopsOf = (audio) => range(0, Math.floor(audio.length / 32) - 1).map((i) => audio.subarray(32 * i, 32 * i + 32));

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
        isSure: probabilities.onset[33] - probabilities.rivals >= confidence,
      }));
      expect(estimator.decoder.note).toBe(33);
      expect(hops.findIndex(({ isSent }) => isSent)).toBe(hops.findIndex(({ isSure }) => isSure));
    },
  );

  it('with a W of 11 ms, has the same features in its first window as in its second', () => {
    const heap = new Heap(HEAP_WORDS);
    const address = heap.allocate(BASS_PLAN.activationCount);
    const features = new Features(heap, address);
    features.setWindow(11);
    features.adapt(0, new TuningEstimate(RULES), new AttackSharpness(RULES));
    for (const hop of hopsOf(held)) {
      features.push(hop);
      features.correlate();
    }
    features.write();
    const [first, second] = [0, 1].map((window) => {
      const start = address + BASS_PLAN.pitchInputs + (36 - LOWEST_PITCH) * BASS_PLAN.stride + window * FEATURE_WORDS;
      return [...heap.floats.subarray(start, start + FEATURE_WORDS)];
    });
    expect(first).toEqual(second);
    // The low band repeats at the note's own period: its dissimilarity, from −1.4 to 1.4, is near the bottom.
    expect(first[DISSIMILARITY]).toBeCloseTo(-1.3, 0);
  });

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

it('gives the same probabilities in WebAssembly and in TypeScript', () => {
  const heaps = [new Heap(HEAP_WORDS), new Heap(HEAP_WORDS, 'typescript')];
  expect(heaps.map(({ loops }) => loops instanceof ScalarLoops)).toEqual([false, true]);
  const networks = heaps.map((heap) => new PitchNetwork(heap));
  for (const { features } of networks) {
    features.setWindow(4);
    features.adapt(0, new TuningEstimate(RULES), new AttackSharpness(RULES));
  }
  const audio = render(RIFF.slice(0, 2), { rate: 12_000, tail: 0 });
  for (const hop of hopsOf(noise(audio.length, 1e-4).map((hiss, i) => hiss + audio[i]))) {
    for (const network of networks) {
      network.features.push(hop);
      network.features.correlate();
      network.infer();
    }
    // The two round their floats differently, which can tip a layer's input over to the next whole step.
    const [fast, scalar] = networks.map(({ probabilities }) => probabilities);
    expect(Math.abs(scalar.onset[33] - fast.onset[33])).toBeLessThan(0.02);
    expect(Math.abs(scalar.silence - fast.silence)).toBeLessThan(0.02);
  }
});

import { expect, it } from 'vitest';
import { DISSIMILARITY, FEATURE_WORDS } from '../../../processor/kernel/constants';
import { Heap } from '../../../processor/kernel/heap';
import { ScalarLoops } from '../../../processor/kernel/scalar-loops';
import { AttackSharpness } from '../../../processor/live/hybrid/attack-sharpness';
import { RULES } from '../../../processor/live/hybrid/rules';
import { TuningEstimate } from '../../../processor/live/hybrid/tuning-estimate';
import { Features } from '../../../processor/networks/live/features';
import { PitchNetwork } from '../../../processor/networks/live/pitch-network';
import { heapWordsFor, LOWEST_PITCH } from '../../../processor/networks/live/shape';
import { BASS_PLAN, BASS_WEIGHTS } from '../../../processor/networks/live/shipped';
import { hopsOf, noise, render, RIFF } from '../../support/signals';

it('with a W of 11 ms, has the same features in its first window as in its second', () => {
  const held = render([{ at: 0.05, pitch: 36.2, length: 0.4 }], {
    rate: 12_000,
    tail: 0,
    string: { stiffness: 0 },
  }).slice(0, 4800);
  const heap = new Heap(heapWordsFor(BASS_PLAN));
  const address = heap.allocate(BASS_PLAN.activationCount);
  const features = new Features(BASS_PLAN, heap, address);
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

it('gives the same probabilities in WebAssembly and in TypeScript', () => {
  const engines = ['fastest', 'typescript'];
  expect(engines.map((engine) => new Heap(1024, engine).loops instanceof ScalarLoops)).toEqual([false, true]);
  const networks = engines.map((engine) => new PitchNetwork(BASS_WEIGHTS, engine));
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

import { describe, expect, it } from 'vitest';
import { defaultSettings } from '../../../music/parameters';
import { frequencyOf, NO_PITCH } from '../../../music/pitch';
import { Heap } from '../../../processor/kernel/heap';
import { PlainLoops } from '../../../processor/kernel/plain-loops';
import { HybridEstimator } from '../../../processor/pitch/hybrid/hybrid';
import { Judge } from '../../../processor/pitch/hybrid/judge';
import { Player } from '../../../processor/pitch/hybrid/player';
import { HEAP_WORDS } from '../../../processor/pitch/hybrid/shape';
import { range } from '../../../util/arrays';
import { mean } from '../../../util/statistics';
import { noise, OPEN_STRINGS, pitchesOf, render, RIFF } from '../../support/signals';
import { track } from '../../support/tracking';

const hopsOf = (audio) => range(0, Math.floor(audio.length / 32) - 1).map((i) => audio.subarray(32 * i, 32 * i + 32));

function follow(audio, settings) {
  const estimator = new HybridEstimator();
  estimator.configure({ ...defaultSettings(), ...settings });
  for (const hop of hopsOf(audio)) estimator.hear(hop, true);
  return estimator;
}

it.each(OPEN_STRINGS)('sends $name before its second period is over', ({ pitch }) => {
  const [note] = track(render([{ at: 0.1, pitch }]));
  expect(note.onset - 0.1).toBeLessThan(2 / frequencyOf(pitch));
});

it('follows a bass that is tuned 40 cents flat', () => {
  const played = [...RIFF, ...RIFF.map((note) => ({ ...note, at: note.at + 1.8 }))];
  const notes = track(render(played.map((note) => ({ ...note, pitch: note.pitch - 0.4 }))));
  expect(pitchesOf(notes).slice(-9)).toEqual(pitchesOf(played).slice(-9));
});

it('follows a bass whose young notes are more than a quarter tone sharp', () => {
  const player = new Player();
  for (const pitch of [40.45, 40.6, 40.62, 40.58, 40.6]) player.learnTuning(pitch, 40);
  expect(player.tuning).toBeCloseTo(0.55, 1);
});

it('tells a flat bass from a sharp one with stiff strings, though their periods are the same', () => {
  const [flat, stiff] = [0, 0.25].map((stretch) => {
    const player = new Player();
    for (const pitch of [40.68, 45.7, 43.69, 40.7, 38.7]) player.learnTuning(pitch, Math.round(pitch), stretch);
    return player.tuning;
  });
  expect(flat).toBeCloseTo(-0.3, 1);
  expect(stiff).toBeCloseTo(0.66, 1);
});

it('knows most of the tuning from the first note', () => {
  const first = render([{ at: 0.05, pitch: 36.35, length: 0.4 }], { rate: 12_000, string: { stiffness: 0 } });
  expect(follow(first, {}).tuning).toBeGreaterThan(0.25);
});

it('is not led a semitone astray by a run of bent notes', () => {
  const player = new Player();
  for (const pitch of [40.3, 40.45, 40.6, 40.7, 40.8, ...Array(12).fill(39.95)]) player.learnTuning(pitch, 40);
  expect(Math.abs(player.tuning)).toBeLessThan(0.15);
});

describe('its parameters', () => {
  const held = render([{ at: 0.05, pitch: 36.2, length: 0.4 }], {
    rate: 12_000,
    tail: 0,
    string: { stiffness: 0 },
  }).slice(0, 4800);
  const delayOf = (settings) => mean(track(render(RIFF), settings).map(({ onset }, i) => onset - RIFF[i].at));

  it('measures the fine pitch to 5 cents', () => expect(follow(held, {}).finePitch).toBeCloseTo(36.2, 1));
  it('waits longer for more confidence', () =>
    expect(delayOf({ confidence: 0.999 })).toBeGreaterThan(delayOf({ confidence: 0.8 })));
  it('weighs the attack otherwise with another W', () =>
    expect(follow(held.slice(0, 800), { window: 2.5 }).judge.verdict.silence).not.toBeCloseTo(
      follow(held.slice(0, 800), { window: 12 }).judge.verdict.silence,
      7,
    ));
  it('mixes another difference function with another α', () =>
    expect(follow(held, { alpha: 0 }).curve.depth).not.toBeCloseTo(follow(held, { alpha: 1 }).curve.depth, 4));

  it('believes a noisy dip only if it reaches k', () => {
    const noisy = noise(held.length, 0.07).map((hiss, i) => hiss + held[i]);
    expect(follow(noisy, { threshold: 0.02 }).finePitch).toBe(NO_PITCH);
    expect(follow(noisy, { threshold: 0.4 }).finePitch).toBeCloseTo(36.2, 0);
  });
});

it('judges alike in WebAssembly and in TypeScript', () => {
  const heaps = [new Heap(HEAP_WORDS), new Heap(HEAP_WORDS, 'typescript')];
  expect(heaps.map(({ loops }) => loops instanceof PlainLoops)).toEqual([false, true]);
  const judges = heaps.map((heap) => new Judge(heap));
  for (const { evidence } of judges) {
    evidence.setWindow(4);
    evidence.setPlayer(0, new Player());
  }
  const audio = render(RIFF.slice(0, 2), { rate: 12_000, tail: 0 });
  for (const hop of hopsOf(noise(audio.length, 1e-4).map((hiss, i) => hiss + audio[i]))) {
    for (const judge of judges) {
      judge.evidence.hear(hop);
      judge.evidence.compare();
      judge.weigh();
    }
    // The two round their floats differently, which can tip a layer's input over to the next whole step.
    const [fast, plain] = judges.map(({ verdict }) => verdict);
    expect(Math.abs(plain.begun[33] - fast.begun[33])).toBeLessThan(0.02);
    expect(Math.abs(plain.silence - fast.silence)).toBeLessThan(0.02);
  }
});

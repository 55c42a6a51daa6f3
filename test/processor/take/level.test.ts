import fc from 'fast-check';
import { expect, it } from 'vitest';
import { toAmplitude } from '../../../music/units';
import { Biquad } from '../../../processor/dsp/biquad';
import { peakOf } from '../../../processor/dsp/peaks';
import { concatenate } from '../../../processor/dsp/resampler';
import { takeFrom } from '../../../processor/take/take';
import { transcribe } from '../../../processor/take/transcribe';
import { hum, noise, pitchesOf, RATE, render, RIFF, sine } from '../../support/signals';

const heard = (audio, options = {}) => transcribe(takeFrom([audio], RATE), options);
const level = fc.integer({ min: -50, max: 24 });
const atLevel = (audio, decibels) => {
  const gain = toAmplitude(decibels) / peakOf(audio, 0, audio.length);
  return audio.map((sample) => gain * sample);
};

it('finds the same notes at any level, squashed or not, with a rest or with none', async () => {
  const lines = fc.constantFrom([33, 33, 45, 43, 40, 28], [31, 31, 31, 31, 31, 31], [35, 38, 34, 43, 31, 36]);
  const property = fc.asyncProperty(lines, level, fc.boolean(), fc.boolean(), async (line, peak, isSquashed, rests) => {
    const notes = line.map((pitch, i) => ({ at: 0.25 * i, pitch, length: 0.24 }));
    const loop = render(notes, { tail: 0.01 }).map((sample) => (isSquashed ? Math.tanh(8 * sample) : sample));
    const audio = rests ? concatenate([loop, new Float32Array(RATE)]) : loop;
    expect(pitchesOf((await heard(atLevel(audio, peak))).notes)).toEqual(line);
  });
  await fc.assert(property, { seed: 1, numRuns: 16 });
});

const rumble = noise(2 * RATE, 1);
Biquad.lowPass(RATE, 200).process(rumble);

it.each([
  ['hum of 50 Hz', hum(50, 2, 1)],
  ['hum of 60 Hz', hum(60, 2, 1)],
  ['hum of a slow grid', hum(49.9, 2, 1)],
  ['buzz of 120 Hz', sine(120, 2)],
  ['hum between digital silences', concatenate([new Float32Array(RATE), hum(50, 2, 1), new Float32Array(RATE)])],
  ['hiss', noise(2 * RATE, 1)],
  ['rumble', rumble],
])('finds no note in %s at any level', async (_, audio) => {
  const property = fc.asyncProperty(level, async (peak) => {
    expect((await heard(atLevel(audio, peak))).notes).toEqual([]);
  });
  await fc.assert(property, { seed: 1, numRuns: 3 });
});

it('keeps one long note that fills the clip', async () =>
  expect(pitchesOf((await heard(sine(49, 2, RATE, 0.01))).notes)).toEqual([31]));

it('is not deafened by a pop 50 dB above the playing', async () => {
  const audio = concatenate([new Float32Array(RATE), atLevel(render(RIFF), -50)]);
  audio.set(noise(100, 1), RATE / 4);
  expect(pitchesOf((await heard(audio)).notes)).toEqual(pitchesOf(RIFF));
});

it('says what it has left out as noise, and nothing of a clean take', async () => {
  expect((await heard(hum(50, 2, 0.1), { estimator: 'yin' })).warnings).toEqual([
    '1 sound was left out as hum or hiss, at 0:00',
  ]);
  expect((await heard(render(RIFF))).warnings).toEqual([]);
});

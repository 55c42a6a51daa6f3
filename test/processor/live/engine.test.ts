import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CONTROL_CHANGE, NOTE_OFF, NOTE_ON } from '../../../music/midi';
import { constrain, PARAMETER_IDS } from '../../../music/parameters';
import { frequencyOf } from '../../../music/pitch';
import { soundNamed } from '../../../music/sounds';
import { concatenate } from '../../../processor/dsp/resampler';
import { RestrikeGap } from '../../../processor/live/restrike-gap';
import { engineRig as rig } from '../../support/engine';
import { amplitudeAt, noise, pitchesOf, RATE, render, RIFF } from '../../support/signals';
import { ofKind, stuckNotes } from '../../support/tracking';

const riff = render(RIFF);

it('passes the audio untouched by default', () => {
  const output = rig().play(riff);
  expect(output.findIndex((sample, i) => sample !== riff[i])).toBe(-1);
});

it.each(['Clean sub', 'Warm analogue', 'Pluck'])(
  'plays the %s synth from the block of the note-on, without the instant attack, at its pitch, and then stops',
  (name) => {
    const { play, messages } = rig({ ...soundNamed(name), instantAttack: 0, synth: 1, dryLevel: -60, transpose: 12 });
    const output = play(render([{ at: 0.1, pitch: 33, length: 0.4 }], { tail: 0.6 }));
    expect(128 * Math.floor(output.findIndex((sample) => sample !== 0) / 128)).toBe(messages[0].frame);
    const levelAt = (pitch) => amplitudeAt(output.subarray(0.15 * RATE, 0.45 * RATE), frequencyOf(pitch), RATE);
    expect(levelAt(45)).toBeGreaterThan(Math.max(0.02, 10 * levelAt(33), 10 * levelAt(48)));
    expect(output.at(-1)).toBe(0);
  },
);

it('hands over every sample from when it is armed, and says when that was', () => {
  const { engine, play, reports } = rig();
  play(new Float32Array(1280));
  engine.handle({ kind: 'record' });
  const { length } = play(riff);
  engine.handle({ kind: 'stopRecording' });
  expect(reports[0].piece.startedAt).toBe(1280 / RATE);
  expect(concatenate(reports.map(({ piece }) => piece.samples.subarray(0, piece.length)))).toEqual(
    riff.slice(0, length),
  );
});

it.each([64, 100, 256, 512])('sends the same notes and makes the same sound in blocks of %i frames', (block) => {
  const [usual, other] = [128, block].map((size) => rig({ synth: 1 }, size));
  const [, output] = [usual, other].map(({ play }) => play(riff));
  expect(other.messages.map(({ bytes }) => bytes)).toEqual(usual.messages.map(({ bytes }) => bytes));
  other.messages.forEach(({ frame }, i) =>
    expect(Math.abs(frame - usual.messages[i].frame)).toBeLessThan(Math.max(128, block)),
  );
  const synth = output.map((sample, i) => sample - riff[i]);
  const levelAt = (pitch) => amplitudeAt(synth.subarray(0.85 * RATE, 1.05 * RATE), frequencyOf(pitch), RATE);
  expect(levelAt(45)).toBeGreaterThan(Math.max(0.02, 5 * levelAt(40)));
});

describe('the input channel', () => {
  const silence = new Float32Array(riff.length);
  const other = new Float32Array(riff.length);
  other.set(render([{ at: 0.1, pitch: 50, length: 0.5 }]));
  it.each([
    [
      'Auto finds the bass on the fifth of six',
      0,
      [silence, silence, silence, silence, riff, silence],
      pitchesOf(RIFF),
    ],
    ['Left ignores the right', 1, [riff, other], pitchesOf(RIFF)],
    ['Right ignores the left', 2, [riff, other], [50]],
    ['Right takes a mono input', 2, [riff], pitchesOf(RIFF)],
    ['3 ignores the first two', 3, [other, other, riff], pitchesOf(RIFF)],
    ['3 takes nothing of a stereo input', 3, [riff, riff], []],
  ])('%s', (_, inputChannel, channels, pitches) => {
    const { play, struck } = rig({ inputChannel });
    play(channels);
    expect(struck().map(({ pitch }) => pitch)).toEqual(pitches);
  });

  it('passes a third channel on in the dry sound', () => {
    const output = rig().play([silence, silence, riff]);
    expect(output.findIndex((sample, i) => sample !== riff[i])).toBe(-1);
  });
});

describe('a controller that carried the level is put back', () => {
  it.each([
    ['expression, when it is switched off', 11, ({ set }) => set({ levelTarget: 0 }), 127],
    ['volume, when another is chosen', 7, ({ set }) => set({ levelController: 74 }), 100],
    ['brightness, for aftertouch', 74, ({ set }) => set({ levelTarget: 1 }), 64],
    ['the wheel, on the channel that is left', 1, ({ set }) => set({ channel: 5 }), 0],
    ['when the take plays in place of the bass', 11, ({ set }) => set({ source: 1 }), 127],
    ['in a panic', 11, ({ engine }) => engine.handle({ kind: 'panic' }), 127],
    ['before a receiver is cut off', 11, ({ engine }) => engine.reset(), 127],
  ])('%s', (_, levelController, action, resting) => {
    const lab = rig({ levelTarget: 2, levelController });
    lab.play(render([{ at: 0.1, pitch: 40, length: 0.3 }]));
    const sentBefore = lab.messages.length;
    action(lab);
    const own = ofKind(lab.messages.slice(sentBefore), CONTROL_CHANGE).filter(
      ({ bytes }) => bytes[1] === levelController,
    );
    expect(own.map(({ bytes }) => bytes)).toEqual([[CONTROL_CHANGE, levelController, resting]]);
  });
});

it('lets a WAM synth’s gate close for a millisecond before it is struck again, and delays no other note', () => {
  const gap = new RestrikeGap();
  const times = [
    [NOTE_ON, 1],
    [NOTE_OFF, 2],
    [NOTE_ON, 2],
    [NOTE_OFF, 3],
    [NOTE_ON, 4],
  ].map(([status, time]) => gap.timeFor(status, time, time + 0.003));
  expect(times).toEqual([1, 2, expect.closeTo(2.004, 6), 3, 4]);
});

it('does not send a ringing note again after a panic', () => {
  const { engine, play, messages } = rig();
  const audio = render([{ at: 0.1, pitch: 40, length: 0.8 }]);
  play(audio.subarray(0, 128 * 150));
  engine.handle({ kind: 'panic' });
  play(audio.subarray(128 * 150));
  expect(messages.map(({ bytes }) => bytes.slice(0, 2))).toEqual([
    [0x90, 40],
    [0x80, 40],
    [0xb0, 123],
  ]);
});

it('ends every note and sends only valid bytes, whatever its input and however it is set', () => {
  const sound = fc.oneof(
    { weight: 4, arbitrary: fc.nat(riff.length - 12_000).map((at) => riff.subarray(at, at + 12_000)) },
    { weight: 1, arbitrary: fc.nat(1000).map((seed) => noise(2560, 1, seed)) },
    {
      weight: 1,
      arbitrary: fc.constantFrom(0, NaN, Infinity, 1, 1e-40).map((value) => new Float32Array(1280).fill(value)),
    },
  );
  const changes = fc.array(
    fc.tuple(
      fc.constantFrom(...PARAMETER_IDS, 'transpose', 'channel', 'channel', 'bend', 'legato'),
      fc.double({ min: 0, max: 1, noNaN: true }),
    ),
    { maxLength: 4 },
  );
  const steps = fc.array(fc.tuple(sound, fc.nat(128), changes), { minLength: 3, maxLength: 8 });
  let noteCount = 0;
  const check = (script) => {
    const { engine, play, messages } = rig({ synth: 1, dryLevel: -60 });
    for (const [audio, cut, settings] of script) {
      const output = play(audio, cut);
      if (audio.every(Number.isFinite)) expect(output.every(Number.isFinite)).toBe(true);
      for (const [id, share] of settings) engine.settings[id] = constrain(id, share, true);
      engine.configure();
    }
    play(new Float32Array(RATE / 2));
    expect(stuckNotes(messages)).toEqual([]);
    const isValid = ({ bytes: [status, ...data] }) =>
      status >= 0x80 && status < 0xf0 && data.every((byte) => byte === (byte & 127));
    expect(messages.filter((message) => !isValid(message))).toEqual([]);
    noteCount += ofKind(messages, NOTE_ON).length;
  };
  fc.assert(fc.property(steps, check), { seed: 7, numRuns: 40 });
  expect(noteCount).toBeGreaterThan(60);
});

it('expects no note while a note is held, and knows of nearly every one before it is sent', () => {
  const { engine, play, struck } = rig({ synth: 1 });
  const [audio, rests] = [render(RIFF), []];
  for (let from = 0; from + 128 <= audio.length; from += 128) {
    play(audio.subarray(from, from + 128));
    rests.push({ until: (from + 128) / RATE, rest: engine.rest });
  }
  const restBefore = ({ at }) => rests.findLast(({ until }) => until <= at + 1e-6).rest;
  expect(struck().filter((note) => restBefore(note) === 0).length).toBeGreaterThanOrEqual(RIFF.length - 1);
  expect(rests.filter(({ rest }) => rest > 0).length).toBeGreaterThan(0.7 * rests.length);
});

import fc from 'fast-check';
import { expect, it } from 'vitest';
import { NOTE_ON } from '../../../music/midi';
import { constrain, PARAMETER_IDS } from '../../../music/parameters';
import { frequencyOf } from '../../../music/pitch';
import { SOUNDS } from '../../../music/presets';
import { concatenate } from '../../../processor/dsp/resampler';
import { Engine } from '../../../processor/live/engine';
import { amplitudeAt, noise, RATE, render, RIFF } from '../../support/signals';
import { ofKind, stuckNotes } from '../../support/tracking';

function rig(settings = {}) {
  const [messages, reports] = [[], []];
  let frame = 0;
  const outlet = {
    get blockTime() {
      return frame / RATE;
    },
    sendMidi: (status, first, second) => messages.push({ frame, bytes: [status, first, second] }),
  };
  const engine = new Engine(RATE, outlet, { postMessage: (report) => reports.push(structuredClone(report)) });
  Object.assign(engine.settings, settings);
  engine.configure();
  const play = (audio, cut = 128) => {
    const output = new Float32Array(128 * Math.floor(audio.length / 128));
    for (let at = 0; at < output.length; at += 128, frame += 128) {
      const [input, out] = [audio, output].map((samples) => [samples.subarray(at, at + 128)]);
      engine.process([input], out, 0, cut);
      engine.process([input], out, cut, 128);
    }
    return output;
  };
  return { engine, messages, reports, play, now: () => frame / RATE };
}

const riff = render(RIFF);

it('passes the audio untouched by default', () => {
  const output = rig().play(riff);
  expect(output.findIndex((sample, i) => sample !== riff[i])).toBe(-1);
});

it.each(Object.keys(SOUNDS))(
  'plays the %s synth from the block of the note-on, at its pitch, and then stops',
  (name) => {
    const { play, messages } = rig({ ...SOUNDS[name], synth: 1, dryLevel: -60, transpose: 12 });
    const output = play(render([{ at: 0.1, pitch: 33, length: 0.4 }], { tail: 0.6 }));
    expect(128 * Math.floor(output.findIndex((sample) => sample !== 0) / 128)).toBe(messages[0].frame);
    const levelAt = (pitch) => amplitudeAt(output.subarray(0.15 * RATE, 0.45 * RATE), frequencyOf(pitch), RATE);
    expect(levelAt(45)).toBeGreaterThan(Math.max(0.02, 10 * levelAt(33), 10 * levelAt(48)));
    expect(output.at(-1)).toBe(0);
  },
);

it('records from the very sample that is asked for', () => {
  const { engine, play, reports } = rig();
  engine.obey({ kind: 'record', from: 1000 / RATE }, 0);
  const { length } = play(riff);
  engine.obey({ kind: 'stopRecording' }, 0);
  expect(concatenate(reports.map(({ recorded }) => recorded.samples.subarray(0, recorded.length)))).toEqual(
    riff.slice(1000, length),
  );
});

it('loops a sequence in time, and releases its note when it is stopped', () => {
  const { engine, play, messages, now } = rig();
  engine.obey(
    {
      kind: 'play',
      sequence: { events: Float64Array.of(0, 40, 90, 0.2, 40, 0), start: 0.1, period: 0.25, isAudible: true },
    },
    0,
  );
  play(new Float32Array(0.7 * RATE));
  engine.obey({ kind: 'play', sequence: undefined }, now());
  expect(ofKind(messages, NOTE_ON).map(({ frame }) => frame / RATE)).toEqual(
    [0.1, 0.35, 0.6].map((time) => expect.closeTo(time, 2)),
  );
  expect(stuckNotes(messages)).toEqual([]);
});

it('does not send a ringing note again after a panic', () => {
  const { engine, play, messages } = rig();
  const audio = render([{ at: 0.1, pitch: 40, length: 0.8 }]);
  play(audio.subarray(0, 128 * 150));
  engine.obey({ kind: 'panic' }, 0);
  play(audio.subarray(128 * 150));
  expect(messages.map(({ bytes }) => bytes.slice(0, 2))).toEqual([
    [0x90, 40],
    [0x80, 40],
    [0xb0, 123],
  ]);
});

it('ends every note and sends only valid bytes, whatever it hears and however it is set', () => {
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

import { describe, expect, it } from 'vitest';
import { CHANNEL_PRESSURE, CONTROL_CHANGE, NOTE_OFF, NOTE_ON, PITCH_BEND } from '../../../music/midi';
import { Biquad } from '../../../processor/dsp/biquad';
import { concatenate } from '../../../processor/dsp/resampler';
import { clamp } from '../../../util/math';
import { hum, noise, pitchesOf, RATE, render, renderPartials, RIFF, sine } from '../../support/signals';
import { ofKind, runTracker, stuckNotes, track } from '../../support/tracking';

const riff = render(RIFF);
const long = render([{ at: 0.1, pitch: 40, length: 0.6 }]);
const silence = (seconds) => new Float32Array(seconds * RATE);
const bendOf = ({ bytes }) => (bytes[1] + 128 * bytes[2] - 8192) / 8192;

describe('its input', () => {
  it.each([22_050, 44_100, 96_000, 192_000])('may be at %d Hz', (rate) => {
    expect(pitchesOf(track(render(RIFF, { rate }), {}, { rate }))).toEqual(pitchesOf(RIFF));
  });

  it.each([
    ['on the left', [riff, riff.map(() => 0)]],
    ['on the right, beside hiss and DC', [noise(riff.length, 1e-4).map((hiss) => hiss + 0.001), riff]],
    ['in opposite polarity', [riff, riff.map((sample) => -sample)]],
    ['30 dB quieter', riff.map((sample) => sample / 32)],
    ['clipped', riff.map((sample) => clamp(6 * sample, -1, 1))],
  ])('may be %s', (_, audio) => expect(pitchesOf(track(audio))).toEqual(pitchesOf(RIFF)));

  const clicks = (length, frequency, from) =>
    new Float32Array(length).map((_, i) => {
      const age = (i / RATE - from) % 0.5;
      return age < 0 ? 0 : 0.9 * Math.sin(2 * Math.PI * frequency * age) * Math.exp(-age / 0.012);
    });

  it.each([
    [1000, 2],
    [400, 8],
    [200, 4],
  ])('may have a click of %d Hz on its other side, through a rest too, at 1/%d of its level', (frequency, ratio) => {
    const bass = concatenate([riff, silence(2), riff]).map((sample) => sample / ratio);
    expect(pitchesOf(track([bass, clicks(bass.length, frequency, 0.2)]))).toEqual(pitchesOf([...RIFF, ...RIFF]));
  });

  it('may come in on the right, after a far louder click on the left has counted it in', () => {
    const bass = concatenate([silence(1), riff]).map((sample) => sample / 16);
    expect(pitchesOf(track([clicks(bass.length, 400, 0.2), bass])).slice(-RIFF.length)).toEqual(pitchesOf(RIFF));
  });

  it('may be short, muted notes beside hiss', () => {
    const muted = render(RIFF.map((note) => ({ ...note, length: 0.07 })));
    expect(pitchesOf(track([noise(muted.length, 3e-4), muted]))).toEqual(pitchesOf(RIFF));
  });

  it('may move from one side to the other', () => {
    const [first, second] = [concatenate([riff, riff.map(() => 0)]), concatenate([riff.map(() => 0), riff])];
    expect(pitchesOf(track([first, second]))).toEqual(pitchesOf([...RIFF, ...RIFF]));
  });

  it('may be quiet, just after a pop that is 40 dB louder', () => {
    const pop = sine(90, 0.15).map((sample, i) => 2 * sample * Math.exp(-i / RATE / 0.005));
    expect(pitchesOf(track(concatenate([silence(0.1), pop, riff.map((sample) => sample / 40)])))).toEqual(
      pitchesOf(RIFF),
    );
  });

  it('may have a note at its very first sample', () =>
    expect(pitchesOf(track(render([{ at: 0, pitch: 33 }])))).toEqual([33]));

  it.each([NaN, Infinity, -1e30, 1e-42, 0.9])('recovers from a run of %d', (value) => {
    const notes = track(concatenate([silence(0.3).fill(value), silence(0.3), riff]));
    expect(pitchesOf(notes)).toEqual(pitchesOf(RIFF));
  });

  it('may ride on DC', () =>
    expect(pitchesOf(track(concatenate([silence(0.3), riff]).map((sample) => sample + 0.3)))).toEqual(pitchesOf(RIFF)));
});

describe('what is not a note', () => {
  const burst = (cutoff, seconds, level) => {
    const sound = noise(0.4 * RATE, level).map((sample, i) => sample * Math.exp(-i / RATE / seconds));
    Biquad.lowPass(RATE, cutoff).process(sound);
    return sound;
  };

  it('a cable that is plugged in, and then hums', () => {
    const thump = burst(3000, 0.01, 1);
    expect(
      track(concatenate([silence(0.3), hum(50, 1.5, 0.004).map((sample, i) => sample + (thump[i] ?? 0))])),
    ).toEqual([]);
  });

  it('a pure hum of 60 Hz, before and after a note', () => {
    const played = render([{ at: 1, pitch: 40 }], { tail: 1 });
    expect(pitchesOf(track(sine(60, played.length / RATE, RATE, 0.003).map((mains, i) => mains + played[i])))).toEqual([
      40,
    ]);
  });

  it('fret noise', () => expect(track(concatenate([silence(0.2), burst(5000, 0.06, 0.15)]))).toEqual([]));

  it('a finger that is lifted', () => {
    const thump = burst(200, 0.008, 1);
    expect(pitchesOf(track(long.map((sample, i) => sample + (thump[i - 0.71 * RATE] ?? 0))))).toEqual([40]);
  });
});

describe('a slide', () => {
  const slide = (interval, seconds, hasFrets) => {
    const smooth = (age) => interval * clamp((age - 0.3) / seconds, 0, 1);
    return render([
      { at: 0.1, pitch: 38, length: 0.6 + seconds, bend: (age) => (hasFrets ? Math.round(smooth(age)) : smooth(age)) },
    ]);
  };

  it.each([
    { interval: 5, seconds: 0.2, hasFrets: true },
    { interval: -7, seconds: 0.25, hasFrets: true },
    { interval: 5, seconds: 0.12, hasFrets: false },
    { interval: -3, seconds: 0.15, hasFrets: false },
  ])('by $interval in $seconds s sends where it starts and where it lands', ({ interval, seconds, hasFrets }) => {
    const [first, ...others] = track(slide(interval, seconds, hasFrets));
    expect(pitchesOf([first, ...others])).toEqual([38, 38 + interval]);
    expect(first.offset).toBe(others[0].onset);
  });

  it.each([1, -1, 2, 5])('by %i lands on a note of its own, for a synth that ignores bend', (interval) => {
    for (const bendRange of [2, 12])
      expect(track(slide(interval, 0.2, true), { bend: 1, bendRange }).at(-1).pitch).toBe(38 + interval);
  });

  it('is one bent note within the bend range, with Bend slurs', () => {
    const messages = runTracker(slide(5, 0.2, true), { bend: 1, bendsSlurs: 1, bendRange: 12 });
    expect(ofKind(messages, NOTE_ON)).toHaveLength(1);
    expect(12 * bendOf(ofKind(messages, PITCH_BEND).findLast(({ time }) => time < 0.85))).toBeCloseTo(5, 0);
  });

  it('strikes again only past the bend range', () =>
    expect(pitchesOf(track(slide(5, 0.2, true), { bend: 1, bendsSlurs: 1, bendRange: 2 }))).toEqual([38, 41]));

  it('strikes no note below the range of the bass', () => {
    const pitches = (range) => pitchesOf(track(slide(-12, 0.5, true), { bend: 1, bendRange: 2, range }));
    expect(pitches(0)).toEqual([38, 35, 32, 29, 26]);
    expect(pitches(1)).toEqual([38, 35, 32, 29]);
  });
});

it.each([0, 1])('never strikes again for a vibrato of 45 cents, with bend at %d', (bend) => {
  const vibrato = (age) => 0.45 * Math.min(1, 5 * age) * Math.sin(2 * Math.PI * 5.5 * age);
  const played = [31, 43, 52].map((pitch, i) => ({ at: 0.1 + 1.3 * i, pitch, length: 1.2, bend: vibrato }));
  expect(pitchesOf(track(render(played), { bend }))).toEqual([31, 43, 52]);
});

describe('a dead note', () => {
  const thud = render([{ at: 0, pitch: 35 }], { string: { decay: 0.09, brightDecay: 0.03 } });
  const audio = concatenate([long, thud, long]);

  it('sends nothing', () => expect(pitchesOf(track(audio))).toEqual([40, 40]));

  it('can send a short, soft note on the last pitch', () => {
    const messages = runTracker(audio, { deadNotes: 1, sensitivity: 0 });
    expect(ofKind(messages, NOTE_ON).map(({ bytes }) => bytes.slice(1))).toEqual([
      [40, 100],
      [40, 40],
      [40, 100],
    ]);
    expect(ofKind(messages, NOTE_OFF)[1].time - ofKind(messages, NOTE_ON)[1].time).toBeCloseTo(0.04, 2);
  });
});

describe('expression', () => {
  const hammerOn = render([{ at: 0.1, pitch: 38, length: 0.6, bend: (age) => (age < 0.3 ? 0 : 2) }]);
  const kindsOf = (messages) => messages.map(({ bytes }) => [bytes[0], bytes[1]]);

  it('gives a harder pluck a higher velocity, unless sensitivity is 0', () => {
    const audio = render([
      { at: 0.1, pitch: 33, level: 0.05 },
      { at: 0.5, pitch: 33, level: 0.5 },
    ]);
    const velocities = (sensitivity) =>
      ofKind(runTracker(audio, { sensitivity }), NOTE_ON).map(({ bytes }) => bytes[2]);
    expect(velocities(50)[1] - velocities(50)[0]).toBeCloseTo(50, -1);
    expect(velocities(0)).toEqual([100, 100]);
  });

  it('transposes, locks to the scale, and uses the channel', () => {
    expect(kindsOf(runTracker(long, { transpose: 14, scale: 1, channel: 3 }))).toEqual([
      [NOTE_ON | 2, 53],
      [NOTE_OFF | 2, 53],
    ]);
  });

  it('strikes a hammer-on afresh, or overlaps it in legato', () => {
    expect(kindsOf(runTracker(hammerOn))).toEqual([
      [NOTE_ON, 38],
      [NOTE_OFF, 38],
      [NOTE_ON, 40],
      [NOTE_OFF, 40],
    ]);
    expect(kindsOf(runTracker(hammerOn, { legato: 1 }))).toEqual([
      [NOTE_ON, 38],
      [NOTE_ON, 40],
      [NOTE_OFF, 38],
      [NOTE_OFF, 40],
    ]);
  });

  it('sends the bend range by RPN before the first note, and no bend for notes in tune', () => {
    const messages = runTracker(riff, { bend: 1, bendRange: 12 });
    expect(messages.slice(0, 4).map(({ bytes }) => bytes)).toEqual([
      [0xb0, 101, 0],
      [0xb0, 100, 0],
      [0xb0, 6, 12],
      [0xb0, 38, 0],
    ]);
    expect(ofKind(messages, PITCH_BEND)).toEqual([]);
  });

  it('follows a bend with one note, and resets it before the next', () => {
    const audio = render([
      { at: 0.1, pitch: 43, length: 0.9, bend: (age) => clamp((age - 0.25) / 0.3, 0, 1) },
      { at: 1.2, pitch: 38 },
    ]);
    const messages = runTracker(audio, { bend: 1, bendsSlurs: 1 });
    const noteOns = ofKind(messages, NOTE_ON);
    expect(noteOns.map(({ bytes }) => bytes[1])).toEqual([43, 38]);
    expect(2 * bendOf(ofKind(messages, PITCH_BEND).findLast(({ time }) => time < 0.95))).toBeCloseTo(1, 1);
    expect(bendOf(ofKind(messages.slice(0, messages.indexOf(noteOns[1])), PITCH_BEND).at(-1))).toBe(0);
  });

  it('sends the falling level as aftertouch or as a controller', () => {
    const decaying = renderPartials(
      [{ at: 0.1, pitch: 40, length: 0.7, level: 0.5 }],
      [
        [1, 1],
        [2, 0.3],
      ],
      { rate: RATE, decay: 3 },
    );
    const messages = ofKind(runTracker(decaying, { levelTarget: 1 }), CHANNEL_PRESSURE);
    const pressures = messages.map(({ bytes }) => bytes[1]);
    const pressureAt = (time) => pressures[messages.findLastIndex((message) => message.time < time)];
    // In 0.4 s the note falls by 10.4 dB, and 127 steps span 54 dB.
    expect(pressureAt(0.3) - pressureAt(0.7)).toBeCloseTo(24.5, -0.5);
    expect(
      ofKind(runTracker(decaying, { levelTarget: 2, levelController: 74 }), CONTROL_CHANGE).map(({ bytes }) =>
        bytes.slice(1),
      ),
    ).toEqual(pressures.map((level) => [74, level]));
  });

  it('drops a note that is shorter than the shortest', () => {
    expect(
      pitchesOf(
        track(
          render([
            { at: 0.1, pitch: 45, length: 0.06 },
            { at: 0.4, pitch: 40 },
          ]),
          { shortestNote: 120 },
        ),
      ),
    ).toEqual([40]);
  });

  it.each([{ transpose: 7 }, { channel: 9 }, { estimator: 3 }, { gate: -10 }, { scale: 7, scaleRoot: 1 }])(
    'leaves nothing stuck after %j in mid-note',
    (change) => {
      const messages = runTracker(long, {}, { changes: [[0.4, change]] });
      expect(kindsOf(messages).slice(0, 2)).toEqual([
        [NOTE_ON, 40],
        [NOTE_OFF, 40],
      ]);
      expect(stuckNotes(messages)).toEqual([]);
    },
  );
});

it('measures its own latency to 2 ms', () => {
  const noteOns = ofKind(runTracker(riff), NOTE_ON);
  expect(noteOns).toHaveLength(RIFF.length);
  noteOns.forEach(({ time, latency }, i) => expect(Math.abs(latency - (time - RIFF[i].at))).toBeLessThan(0.002));
});

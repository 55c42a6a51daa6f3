// The synth as the bass plays it, through the whole engine.
import { describe, expect, it } from 'vitest';
import { frequencyOf } from '../../../music/pitch';
import { soundNamed, SOUNDS } from '../../../music/sounds';
import { toDecibels } from '../../../music/units';
import { Biquad } from '../../../processor/dsp/biquad';
import { resample } from '../../../processor/dsp/resampler';
import { FEED } from '../../../processor/live/messages';
import { clipOf } from '../../../score/clip';
import {
  attackTimeOf,
  between,
  correlationOf,
  layerGainOf,
  levelOf,
  loudnessOf,
  partialOf,
  tuningOf,
} from '../../../tools/measure/sound-figures';
import { tracked } from '../../../tools/measure/synth-rig';
import { engineRig } from '../../support/engine';
import { hum, noise, RATE, render, renderPartials, RIFF, sine } from '../../support/signals';
import { clickOf, labelOf, peakLevel, worstPhaseError } from '../../support/sound';

const ALONE = { synth: 1, dryLevel: -60, synthLevel: 0 };
const synthOf = (bass, settings = {}, block = 128) => engineRig({ ...ALONE, ...settings }, block).play(bass);
const SPACED = [28, 33, 43, 55].map((pitch, i) => ({ at: 0.1003 + 0.45 * i, pitch, length: 0.3, level: 0.25 }));
const [riff, spaced] = [render(RIFF), render(SPACED)];
const partialLevel = (sound, frequency) => toDecibels(partialOf(sound, frequency).amplitude);

describe('each preset', () => {
  const play = tracked(spaced);
  const sounds = new Map(SOUNDS.map(({ name, sound }) => [name, play(sound)]));

  it.each([...sounds.keys()])('%s answers within 6 ms, in phase, as loud as the first, and ends', (name) => {
    const sound = sounds.get(name);
    expect(attackTimeOf(sound, SPACED[0].at) - attackTimeOf(spaced, SPACED[0].at)).toBeLessThan(0.006);
    expect(worstPhaseError(spaced, sound, SPACED)).toBeLessThan(50);
    expect(Math.abs(loudnessOf(sound) - loudnessOf(sounds.get(SOUNDS[0].name)))).toBeLessThan(3.5);
    expect(peakLevel(sound.subarray(-1000))).toBeLessThan(-30);
  });
});

describe('the instant attack', () => {
  it('comes long before the note, which is sent as it is without it', () => {
    const [instant, plain] = [1, 0].map((instantAttack) => engineRig({ ...ALONE, instantAttack }));
    const [soon, late] = [instant, plain].map(({ play }) => attackTimeOf(play(spaced), SPACED[0].at) - SPACED[0].at);
    expect([soon < 0.006, late > 0.02]).toEqual([true, true]);
    expect(instant.messages).toEqual(plain.messages);
  });

  it('hands over with no hole, no bump and no click', () => {
    const sound = synthOf(spaced, soundNamed('Clean sub'));
    for (const { at, pitch } of SPACED) {
      const period = Math.ceil(0.012 * frequencyOf(pitch)) / frequencyOf(pitch);
      const levels = [5, 10, 15, 20, 25, 30, 40, 60].map((ms) =>
        levelOf(between(sound, at + ms / 1000, at + ms / 1000 + period)),
      );
      expect(Math.max(...levels) - Math.min(...levels)).toBeLessThan(5);
    }
    for (const { at } of SPACED) expect(clickOf(sound, at + 0.008, at + 0.1)).toBeLessThan(-55);
  });

  it('leaves nothing of the string from 60 ms on, even if no note comes', () => {
    const rattle = renderPartials(
      [{ at: 0.1, pitch: 33, length: 0.4 }],
      [
        [1, 1],
        [2, 0.6],
        [3, 0.3],
        [4.5, 0.1],
      ],
      { rate: RATE },
    );
    const sound = between(synthOf(rattle), 0.16, 0.46);
    expect(partialLevel(sound, 4.5 * 55) - partialLevel(sound, 55)).toBeLessThan(-45);
    const unsent = synthOf(render([{ at: 0.1, pitch: 24, length: 0.4 }]), { range: 1 });
    expect([peakLevel(between(unsent, 0.1, 0.15)) > -20, peakLevel(between(unsent, 0.161, 0.5))]).toEqual([true, -180]);
  });

  it('does not go on with the last pitch into the next pluck', () => {
    const line = render([
      { at: 0.1, pitch: 55, length: 0.3, level: 0.2 },
      { at: 0.4, pitch: 28, length: 0.3 },
    ]);
    const oldPitch = (instantAttack) =>
      partialLevel(between(synthOf(line, { ...soundNamed('808'), instantAttack }), 0.408, 0.426), frequencyOf(55));
    expect(oldPitch(1)).toBeLessThan(oldPitch(0) - 6);
  });

  it('does not bring the last pitch back while a late note is awaited', () => {
    const line = render([
      { at: 0.1, pitch: 55, length: 0.3, level: 0.2 },
      { at: 0.4, pitch: 28, length: 0.3 },
    ]);
    const sound = synthOf(line, { ...soundNamed('808'), shortestNote: 90 });
    expect(peakLevel(between(sound, 0.462, 0.485))).toBe(-180);
  });

  it.each([{ transpose: 7 }, { scale: 1 }])('is too short to have a pitch with %o', (settings) => {
    const sound = synthOf(render([{ at: 0.1, pitch: 30 }]), { ...settings, shortestNote: 50 });
    expect([peakLevel(between(sound, 0.1, 0.11)) > -25, peakLevel(between(sound, 0.117, 0.145))]).toEqual([true, -180]);
  });

  it.each(['Warm analogue', 'Acid', 'Fuzz', '808', 'Envelope filter'])(
    'leaves a finger noise and hum as quiet as they were on %s',
    (name) => {
      const input = new Float32Array(1.3 * RATE);
      input.set(render([{ at: 0.05, pitch: 33, length: 0.15 }], { tail: 0.05 }));
      [250, 700, 3000].forEach((cutoff, i) => {
        const burst = noise(0.03 * RATE, 0.03, i + 1);
        Biquad.lowPass(RATE, cutoff).process(burst);
        input.set(burst, (0.7 + 0.2 * i) * RATE);
      });
      const sound = synthOf(input, { ...soundNamed(name), release: 20 });
      for (const at of [0.7, 0.9, 1.1])
        expect(levelOf(between(sound, at, at + 0.1))).toBeLessThan(levelOf(between(input, at, at + 0.1)) + 0.5);
      expect(peakLevel(between(synthOf(hum(50, 0.6, 0.003), soundNamed(name)), 0.2, 0.6))).toBeLessThan(-90);
    },
  );
});

describe('the phase lock', () => {
  it.each([
    ['a riff', riff, {}],
    ['a riff of the other polarity', riff.map((sample) => -sample), {}],
    ['without the instant attack', riff, { instantAttack: 0 }],
    ['with a glide', riff, { glide: 60 }],
    ['under a filter that is nearly shut', riff, { cutoff: 60, sweep: 0, filterFollow: 0, resonance: 0 }],
    ['by another estimator', riff, { estimator: 1, instantAttack: 0 }],
  ])('makes the layer add: %s', (_, bass, settings) => {
    const sound = synthOf(bass, settings);
    expect(worstPhaseError(bass, sound, RIFF)).toBeLessThan(35);
    for (const note of RIFF) expect(layerGainOf(bass, sound, labelOf(note))).toBeGreaterThan(1);
  });

  it.each([64, 500])('holds in blocks of %i frames', (block) =>
    expect(worstPhaseError(riff, synthOf(riff, {}, block), RIFF)).toBeLessThan(35),
  );

  it('holds through a vibrato', () => {
    const notes = [{ at: 0.1, pitch: 40, length: 1, bend: (age) => 0.35 * Math.sin(2 * Math.PI * 5 * age) }];
    expect(worstPhaseError(render(notes), synthOf(render(notes)), notes)).toBeLessThan(20);
  });

  it('adds with the second harmonic an octave down, and to the dry bass after its high-pass', () => {
    expect(worstPhaseError(spaced, synthOf(spaced, { transpose: -12, osc2Level: 0 }), SPACED.slice(2))).toBeLessThan(
      45,
    );
    const dry = engineRig({ dryHighPass: 80 }).play(spaced);
    const layer = synthOf(spaced, { dryHighPass: 80, dryLevel: 0 }).map((sample, i) => sample - dry[i]);
    expect(worstPhaseError(dry, layer, SPACED.slice(1))).toBeLessThan(25);
  });

  it.each([
    [{ transpose: 7 }, 49],
    [{ scale: 1 }, 41],
  ])('runs free with %o', (settings, pitch) => {
    const note = { at: 0.1, pitch: 42, length: 0.7 };
    expect(Math.abs(tuningOf(synthOf(render([note]), settings), labelOf({ ...note, pitch })))).toBeLessThan(4);
  });
});

it.each([
  [{ phaseLock: 1, matchTuning: 0 }, 27],
  [{ phaseLock: 0, matchTuning: 1 }, 27],
  [{ phaseLock: 0, matchTuning: 0 }, 0],
  [{ phaseLock: 0, matchTuning: 0, referencePitch: 447 }, 27],
])('with %o plays a bass that is tuned to 447 Hz at %i cents', (settings, cents) => {
  const notes = [33, 40].map((pitch, i) => ({ at: 0.1 + 0.6 * i, pitch, length: 0.5 }));
  const sound = synthOf(render(notes.map((note) => ({ ...note, pitch: note.pitch + 0.27 }))), settings);
  expect(Math.abs(tuningOf(sound, labelOf(notes[1])) - cents)).toBeLessThan(4);
});

describe('following the bass', () => {
  const notes = [0.5, 0.12, 0.3, 0.07, 0.2].map((level, i) => ({ at: 0.1 + 0.35 * i, pitch: 36, length: 0.25, level }));
  const bass = render(notes);
  const play = tracked(bass);
  const parts = (sound) => notes.map(({ at }) => between(sound, at + 0.06, at + 0.24));
  const steady = { velocityDepth: 0, sweep: 0, sustain: 100, drive: 0, filterFollow: 0 };

  it('keeps the player’s dynamics, or none of them', () => {
    const [played, followed, flat] = [bass, play(steady), play({ ...steady, levelFollow: 0 })].map((sound) =>
      parts(sound).map(levelOf),
    );
    expect(correlationOf(played, followed)).toBeGreaterThan(0.99);
    expect([followed[0] - followed[3], flat[0] - flat[3]]).toEqual([expect.closeTo(17.1, 0), expect.closeTo(0, 0)]);
  });

  it('makes a hard note bright, and Trim makes up for a quiet input', () => {
    const brightness = (settings) =>
      parts(play({ ...steady, filterFollow: 3, ...settings })).map(
        (part) => partialLevel(part, 9 * frequencyOf(36)) - partialLevel(part, frequencyOf(36)),
      );
    const [plain, trimmed] = [brightness({}), brightness({ followTrim: 17 })];
    expect(plain[0]).toBeGreaterThan(plain[3] + 20);
    expect(Math.abs(trimmed[3] - plain[0])).toBeLessThan(1);
  });

  it('makes a muted note short', () => {
    const muted = renderPartials(
      [{ at: 0.1, pitch: 40, length: 0.4 }],
      [
        [1, 1],
        [2, 0.7],
        [3, 0.3],
      ],
      { rate: RATE, decay: 14 },
    );
    const [played, made] = [muted, synthOf(muted, steady)].map(
      (sound) => levelOf(between(sound, 0.15, 0.2)) - levelOf(between(sound, 0.25, 0.3)),
    );
    expect(made).toBeGreaterThan(played - 1);
  });
});

it('has no click where a note begins in the middle of a cycle, with no instant attack before it', () => {
  const sound = synthOf(spaced, { ...soundNamed('Clean sub'), attack: 1, instantAttack: 0 });
  expect(clickOf(sound)).toBeLessThan(-55);
});

it('fades when it is switched off under a note', () => {
  const { play, set } = engineRig({ ...ALONE, ...soundNamed('Clean sub') });
  const before = play(spaced.subarray(0, 128 * 101));
  set({ synth: 0 });
  const after = play(spaced.subarray(128 * 101, 128 * 140));
  expect(clickOf(Float32Array.of(...before, ...after))).toBeLessThan(-45);
  expect(after.at(-1)).toBe(0);
});

describe('the dry bass’s high-pass', () => {
  it.each([
    [50, -24.6],
    [100, -6],
    [800, 0],
  ])('at 100 Hz passes %i Hz at %d dB', (frequency, level) => {
    const output = engineRig({ dryHighPass: 100 }).play(sine(frequency, 0.4, RATE, 1));
    expect(partialLevel(between(output, 0.2, 0.4), frequency)).toBeCloseTo(level, 0);
  });

  it('comes and goes with no click, forgets a bad sample, and then changes no sample', () => {
    const { play, set } = engineRig();
    const bass = sine(60, 0.8).map((sample, i) => sample * Math.min(1, i / 2000));
    const output = [20, 300, 20].flatMap((dryHighPass, i) => {
      set({ dryHighPass });
      return [...play(bass.subarray(12_800 * i, 12_800 * (i + 1)))];
    });
    expect(clickOf(Float32Array.from(output))).toBeLessThan(-55);
    expect(output.slice(-1000)).toEqual([...bass.subarray(-1000)]);
    set({ dryHighPass: 100 });
    play(new Float32Array(128).fill(NaN));
    expect(play(bass).every(Number.isFinite)).toBe(true);
  });
});

it('tells the meter the peak of the output', () => {
  const { engine, play, reports } = engineRig({ dryLevel: -6 });
  engine.handle({ kind: 'watch', isWatched: true });
  play(sine(1000, 0.05, RATE, 1));
  expect(reports[0].values[FEED.outputPeak]).toBeCloseTo(0.5, 2);
});

it.each([22_050, 96_000, 192_000])('is in phase at %i Hz', (rate) => {
  const sound = engineRig(ALONE, 128, rate).play(resample(spaced, RATE, rate));
  expect(worstPhaseError(spaced, resample(sound, rate, RATE), SPACED)).toBeLessThan(35);
});

it('follows the take’s own audio in the editor, also while that is turned down', () => {
  const { engine, play } = engineRig();
  const clip = clipOf(
    SPACED.map((note) => ({ ...labelOf(note), velocity: 100 })),
    (time) => time,
    { bendRange: 0 },
  );
  engine.handle({ kind: 'preview', preview: { clip, start: 0, period: Infinity, isAudible: true, audioLevel: -60 } });
  const sound = play(new Float32Array(spaced.length), 128, spaced);
  expect(worstPhaseError(spaced, sound, SPACED)).toBeLessThan(35);
  engine.handle({ kind: 'preview', preview: { clip, start: 0, period: Infinity, isAudible: false, audioLevel: -60 } });
  expect(peakLevel(play(new Float32Array(spaced.length), 128, spaced))).toBe(-180);
});

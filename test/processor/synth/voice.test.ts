// The voice, played by MIDI, with no string to follow.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { NOTE_OFF, NOTE_ON } from '../../../music/midi';
import { defaultSettings, PARAMETERS } from '../../../music/parameters';
import { frequencyOf } from '../../../music/pitch';
import { PLAIN_VOICE, SOUND_IDS } from '../../../music/sound-parameters';
import { soundNamed, SOUNDS } from '../../../music/sounds';
import { toDecibels } from '../../../music/units';
import { readState } from '../../../plugin/state';
import { Spectrum } from '../../../processor/dsp/spectrum';
import { Synth } from '../../../processor/synth/synth';
import { aliasingOf, between, levelOf, partialOf } from '../../../tools/measure/sound-figures';
import { mean } from '../../../util/statistics';
import { RATE } from '../../support/signals';
import { clickOf } from '../../support/sound';

const SINE = { ...PLAIN_VOICE, osc1Level: 0, subLevel: 100, cutoff: 8000, sweep: 0, sustain: 100, attack: 5 };
const on = (at, pitch, velocity = 127) => [at, NOTE_ON, pitch, velocity];
const off = (at, pitch) => [at, NOTE_OFF, pitch, 64];

/** Each event is a time and either a message or some settings. */
function play(sound, events, seconds, rate = RATE) {
  const [synth, settings] = [new Synth(rate, 128), { ...defaultSettings(), ...sound }];
  const [output, silence] = [new Float32Array(128 * Math.round((seconds * rate) / 128)), new Float32Array(128)];
  synth.configure(settings);
  for (let frame = 0; frame < output.length; frame += 128) {
    for (const [, ...event] of events.filter(([at]) => Math.round((at * rate) / 128) === frame / 128)) {
      if (event.length === 1) synth.configure(Object.assign(settings, event[0]));
      else if (synth.isLive) synth.playLive(...event, { pitch: event[1], age: 0 });
      else synth.schedule.add(...event, 0);
    }
    synth.isLive = sound.isMono ?? false;
    synth.render(silence, output.subarray(frame), 0, 128);
  }
  return output;
}
const held = (sound, pitch = 45, velocity = 127) => between(play(sound, [on(0, pitch, velocity)], 0.5), 0.2, 0.5);
const partialLevel = (sound, frequency) => toDecibels(partialOf(sound, frequency).amplitude);

describe('the oscillators', () => {
  it.each([
    ['a saw has every harmonic', { synthWave: 0 }, [1 / 2, 1 / 3]],
    ['a square only the odd ones', { synthWave: 2, pulseWidth: 50 }, [0, 1 / 3]],
    ['a pulse of a third no third', { synthWave: 2, pulseWidth: 100 / 3 }, [1 / 2, 0]],
    ['a triangle weak odd ones', { osc1Level: 0, osc2Level: 100, osc2Wave: 2 }, [0, 1 / 9]],
  ])('%s', (_, changes, expected) => {
    const sound = held({ ...SINE, subLevel: 0, osc1Level: 100, ...changes });
    const [first, ...others] = [110, 220, 330].map((frequency) => partialOf(sound, frequency).amplitude);
    expect(others.map((amplitude) => amplitude / first)).toEqual(expected.map((share) => expect.closeTo(share, 2)));
  });

  it('put the second a detuned fifth up, and the sub an octave down', () => {
    const sound = held({ ...SINE, subOctave: 1, osc2Level: 100, osc2Wave: 3, osc2Pitch: 7, osc2Detune: 40 });
    const amplitudes = [55, 110, frequencyOf(52.4)].map((frequency) => partialOf(sound, frequency).amplitude);
    expect(amplitudes).toEqual([0.45, 0, 0.45].map((amplitude) => expect.closeTo(amplitude, 2)));
  });

  it.each([44_100, 48_000, 96_000].flatMap((rate) => ['Fuzz', 'Acid', 'Square'].map((name) => [name, rate])))(
    'alias less than 70 dB under an E4 of %s, with its filter held open, at %i Hz',
    (name, rate) => {
      const sound = play(
        { ...soundNamed(name), filterSustain: 100, sustain: 100, levelFollow: 0, filterFollow: 0 },
        [on(0, 64)],
        0.7,
        rate,
      );
      const spectrum = new Spectrum(16_384, 16_384).measure(sound, 0.45 * rate);
      expect(aliasingOf(spectrum, rate / 16_384, frequencyOf(64))).toBeGreaterThan(70);
    },
  );
});

describe('the filter', () => {
  const saw = { ...SINE, subLevel: 0, osc1Level: 100, cutoff: 260, resonance: 10 };
  const harmonic = (sound, number) => partialLevel(sound, number * frequencyOf(36)) + toDecibels(number);

  it.each([
    [0, 12],
    [1, 24],
  ])('at slope %i falls by %i dB an octave', (filterSlope, fall) => {
    const sound = held({ ...saw, filterSlope }, 36);
    expect(harmonic(sound, 16) - harmonic(sound, 32)).toBeCloseTo(fall, 0);
  });

  it('rings at its cutoff', () => {
    const sound = held({ ...saw, filterSlope: 1, resonance: 100 }, 36);
    expect(harmonic(sound, 4) - harmonic(sound, 1)).toBeGreaterThan(15);
  });

  it('is driven into harmonics at about the same level, and with no DC', () => {
    const [clean, driven] = [0, 100].map((drive) => held({ ...SINE, drive }));
    expect(partialLevel(driven, 330) - partialLevel(driven, 110)).toBeGreaterThan(-12);
    expect(Math.abs(levelOf(driven) - levelOf(clean))).toBeLessThan(1.5);
    const lopsided = held({ ...saw, synthWave: 2, pulseWidth: 10, drive: 100 });
    expect(toDecibels(Math.abs(mean(lopsided))) - partialLevel(lopsided, 110)).toBeLessThan(-40);
  });

  it('has an envelope of its own', () => {
    const sound = play({ ...saw, sweep: 3, filterAttack: 200, filterDecay: 200, decay: 3000 }, [on(0, 36)], 0.8);
    const [start, peak, end] = [0, 0.15, 0.7].map((from) => harmonic(between(sound, from, from + 0.06), 16));
    expect(peak).toBeGreaterThan(Math.max(start, end) + 12);
  });
});

it.each([
  [0, 0],
  [100, -12],
])('at a velocity depth of %i plays velocity 32 at %i dB', (velocityDepth, level) => {
  const [soft, hard] = [32, 127].map((velocity) => levelOf(held({ ...SINE, velocityDepth }, 45, velocity)));
  expect(soft - hard).toBeCloseTo(level, 0);
});

it('moves the level, and the pitch, at the rate of the LFO', () => {
  const sidebandOf = (lfoTarget) => {
    const sound = between(play({ ...SINE, lfoTarget, lfoRate: 10, lfoDepth: 100 }, [on(0, 45)], 1), 0.2, 1);
    return partialOf(sound, 120).amplitude / partialOf(sound, 110).amplitude;
  };
  // Full tremolo has sidebands of a half, and a vibrato of index 0.64 those of 0.34. The LFO's smoothing takes a tenth.
  expect([sidebandOf(3), sidebandOf(1)]).toEqual([expect.closeTo(0.45, 1), expect.closeTo(0.3, 1)]);
});

it('glides to a slurred note, and does not strike it', () => {
  const sound = play(
    { ...SINE, isMono: true, glide: 400, decay: 50, sustain: 50 },
    [on(0.01, 45), on(0.3, 57), off(0.3, 45)],
    1.2,
  );
  const amplitude = (from, pitch) => partialOf(between(sound, from, from + 0.04), frequencyOf(pitch)).amplitude;
  // After one time constant, 63% of the octave.
  expect([amplitude(0.38, 52.6), amplitude(1.1, 57)]).toEqual([expect.closeTo(0.225, 1), expect.closeTo(0.225, 2)]);
});

describe('has no click', () => {
  const dark = {
    ...PLAIN_VOICE,
    synthWave: 1,
    osc1Level: 30,
    osc2Wave: 3,
    osc2Level: 30,
    subLevel: 50,
    filterSlope: 1,
    cutoff: 200,
    sweep: 0.5,
    attack: 5,
    isMono: true,
  };

  it('at a note, a repeat, a softer one, a slur or a release', () => {
    const notes = [
      on(0.013, 33),
      off(0.1, 33),
      on(0.1, 33),
      off(0.13, 33),
      on(0.13, 38, 20),
      on(0.21, 45),
      off(0.21, 38),
      off(0.3, 45),
    ];
    expect(clickOf(play(dark, notes, 0.5))).toBeLessThan(-55);
  });

  // A jump to a brighter sound is no click, so the filter is kept low.
  const highest = { cutoff: 400, sweep: 1, filterFollow: 1, drive: 30 };
  it.each(SOUND_IDS.filter((id) => id !== 'filterSlope'))('when %s jumps from end to end', (id) => {
    const { min, max } = PARAMETERS[id];
    const jumps = [highest[id] ?? max, min, dark[id] ?? min].map((value, i) => [0.1 + 0.053 * i, { [id]: value }]);
    expect(clickOf(play({ ...dark, lfoDepth: 20 }, [on(0.01, 33), ...jumps], 0.3))).toBeLessThan(-50);
  });

  it('when the slope changes, or one preset follows another under a held note', () => {
    const lowered = (sound) => ({
      ...sound,
      cutoff: 150,
      sweep: 0,
      filterFollow: 0,
      drive: 0,
      lfoDepth: 0,
      filterSlope: 1,
      levelFollow: 0,
    });
    const presets = SOUNDS.map(({ sound }, i) => [0.05 + 0.047 * i, lowered(sound)]);
    expect(clickOf(play(dark, [on(0.01, 33), ...presets], 0.8))).toBeLessThan(-50);
    expect(clickOf(play(dark, [on(0.01, 33), [0.1, { filterSlope: 0 }]], 0.2))).toBeLessThan(-55);
  });
});

describe('a project of an earlier release sounds as it did', () => {
  // What the synth of state version 2 made of these messages, in thousandths.
  const { messages, blocks, every, sounds } = JSON.parse(readFileSync('test/fixtures/synth-2.json', 'utf8'));
  const project = JSON.parse(readFileSync('test/fixtures/state-2.json', 'utf8'));

  it.each(Object.keys(sounds))('%s', (name) => {
    const { settings } = readState({ ...project, settings: sounds[name].settings }).state;
    const events = messages.map(([block, ...bytes]) => [((block + 1) * 128) / RATE, ...bytes]);
    const sound = play({ ...settings, isMono: true }, events, ((blocks + 2) * 128) / RATE).subarray(128 + 2);
    const old = Float32Array.from(sounds[name].samples, (sample) => sample / 1000);
    const now = old.map((_, i) => sound[every * i]);
    // The first note is the same wave. After a change of pitch its phase may differ a little.
    const first = (samples) => samples.subarray(0, (128 * messages[1][0]) / every);
    expect(levelOf(first(now.map((sample, i) => sample - old[i]))) - levelOf(first(old))).toBeLessThan(-30);
    expect(levelOf(now.map((sample, i) => sample - old[i])) - levelOf(old)).toBeLessThan(-20);
  });
});

// A recorded track, played to the engine as a DAW would play it.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { clipOf } from '../../../score/clip';
import { concatenate, resample } from '../../../processor/dsp/resampler';
import { fingerprintOf } from '../../../processor/follow/fingerprint';
import { indexed } from '../../../processor/follow/sign-index';
import { takeFrom } from '../../../processor/take/take';
import { notesOf } from '../../../tools/corpus/live-score';
import { engineRig, transport } from '../../support/engine';
import { performance } from '../../support/performance';
import { noise, pitchesOf, RATE } from '../../support/signals';

const PLAIN = { bendRange: 0, bendsSlurs: false, isLegato: false };
/** No bass is tracked this high, so such a note is the take's. */
const UP = 48;
const recorded = performance(1);
const edited = recorded.notes.map((note) => ({ ...note, pitch: note.pitch + UP }));
const indexOf = (sound) => indexed(fingerprintOf(takeFrom([sound], RATE)));
const index = indexOf(recorded.sound);

const blocks = (seconds) => 128 * Math.round((seconds * RATE) / 128);
const silence = (seconds) => new Float32Array(blocks(seconds));
const cut = (from, until, sound = recorded.sound) => sound.subarray(blocks(from), blocks(until));
const clipFor = (notes) => clipOf(notes, (time) => time, PLAIN);

function follow({ notes = edited, take = index, settings, block, rate = RATE } = {}) {
  const rig = engineRig(settings, block, rate);
  rig.engine.handle({ kind: 'fingerprint', index: take });
  rig.engine.handle({ kind: 'followedClip', clip: clipFor(notes) });
  const sent = (from = 0, until = Infinity) =>
    notesOf(rig.messages.map(({ frame, bytes }) => ({ time: frame / rate, bytes }))).filter(
      ({ onset }) => onset >= from && onset < until,
    );
  return { ...rig, sent };
}

/** The notes that begin between two times of the take, where those times are moved by `place`. */
const expected = (from, until, place = (time) => time, notes = edited) =>
  notes
    .filter(({ onset }) => onset >= from && onset < until)
    .map(({ onset, pitch }) => expect.objectContaining({ onset: expect.closeTo(place(onset), 3), pitch }));

/** Speed that comes from skipping or repeating samples between blocks. */
function drifted(speedAt) {
  const pieces = [];
  for (let at = 0; at + 128 < recorded.sound.length; at += 128 * speedAt(at / RATE))
    pieces.push(recorded.sound.subarray(Math.round(at), Math.round(at) + 128));
  return concatenate(pieces);
}

describe('the take’s own audio', () => {
  it('plays every edited note on time and for its length, and nothing else', () => {
    const rig = follow();
    rig.play(recorded.sound);
    expect(rig.sent()).toEqual(expected(0, Infinity));
    expect(rig.sent().map(({ offset }) => offset)).toEqual(edited.map(({ offset }) => expect.closeTo(offset, 3)));
  });

  const in16Bits = (gain) => recorded.sound.map((sample) => Math.round(gain * sample * 2 ** 15) / 2 ** 15);
  it.each([
    ['at 44.1 kHz', () => resample(recorded.sound, RATE, 44_100), { rate: 44_100 }],
    ['at 96 kHz', () => resample(recorded.sound, RATE, 96_000), { rate: 96_000 }],
    ['in blocks of 400 frames', () => recorded.sound, { block: 400 }],
    ['6 dB up, in 16 bits', () => in16Bits(2)],
    ['on the right only', () => [silence(6.4), recorded.sound]],
  ])('is followed %s', (_, sound, options) => {
    const rig = follow(options);
    rig.play(sound(), 50);
    expect(rig.sent(0.6)).toEqual(expected(0.6, Infinity));
  });

  it('is followed 30 dB down, where 16 bits round its rests to zeros and a note waits for its first block of sound', () => {
    const rig = follow();
    rig.play(in16Bits(0.03));
    expect(rig.sent(1.1)).toMatchObject(
      edited.slice(4).map(({ onset, pitch }) => ({ onset: expect.closeTo(onset, 2.3), pitch })),
    );
  });

  it.each([0.99, 1.01])('is followed at %f times its speed', (speed) => {
    const rig = follow();
    rig.play(drifted(() => speed));
    expect(rig.sent(1.1)).toEqual(expected(1.1, Infinity, (time) => time / speed));
  });

  it('is followed through a sudden change of speed', () => {
    const rig = follow();
    rig.play(drifted((time) => (time < 3 ? 0.996 : 1.008)));
    const place = (time) => Math.min(time, 3) / 0.996 + Math.max(0, time - 3) / 1.008;
    expect(rig.sent(1.1)).toEqual(expected(1.1, Infinity, place));
  });

  it('is found after a start in the middle, and after a cut to another place', () => {
    const rig = follow();
    rig.play(concatenate([cut(3.2, 5.2), cut(0.8, 2.8)]));
    expect(rig.sent(0.6, 2)).toEqual(expected(3.8, 5.2, (time) => time - 3.2));
    expect(rig.sent(2.8)).toEqual(expected(1.6, 2.8, (time) => time + 1.2));
  });

  it.each([48_000, 44_100])('has its first note too if it is trimmed to that attack, at %i Hz', (rate) => {
    const from = blocks(recorded.notes[4].onset) / RATE;
    const region = cut(from, from + 0.7);
    const notes = edited.slice(4, 7).map((note) => ({ ...note, onset: note.onset - from, offset: note.offset - from }));
    const rig = follow({ notes, take: indexOf(region), rate });
    rig.play(resample(concatenate([silence(0.1), region]), RATE, rate));
    expect(pitchesOf(rig.sent())).toEqual(pitchesOf(notes));
    expect(rig.sent()[0].onset).toBeLessThan(0.1 + 0.015);
  });

  it('is found in an hour of other sound', () => {
    const other = new Uint8Array(noise(3600 * 60, 128).map(Math.floor));
    const signs = Uint8Array.from([...other, ...index.signs]);
    const notes = edited.map((note) => ({ ...note, onset: note.onset + 3600, offset: note.offset + 3600 }));
    const rig = follow({ notes, take: indexed({ ...index, count: 8 * signs.length, signs }) });
    rig.play(cut(3.2, 6.4));
    expect(rig.sent(0.8)).toEqual(expected(4, Infinity, (time) => time - 3.2));
  });

  it('plays a note that was added in digital silence', () => {
    const { sound } = performance(2, { bars: 1, hiss: 0 });
    const twice = concatenate([sound, silence(1), performance(3, { bars: 1, hiss: 0 }).sound]);
    const rig = follow({ notes: [{ onset: 2.8, offset: 3, pitch: 90, velocity: 90 }], take: indexOf(twice) });
    rig.play(twice);
    expect(rig.sent(1)).toMatchObject([{ onset: expect.closeTo(2.8, 3), pitch: 90 }]);
  });

  it.each([-40, 25])('comes %i ms from the audio with that offset', (followOffset) => {
    const rig = follow({ settings: { followOffset } });
    rig.play(recorded.sound);
    expect(rig.sent(0.55)).toEqual(expected(0.55, Infinity, (time) => time + followOffset / 1000));
  });

  it('keeps a note that is pulled ahead into digital silence', () => {
    const { sound, notes: played } = performance(2, { bars: 1, hiss: 0, length: 0.15 });
    const notes = played.map((note) => ({ ...note, pitch: note.pitch + UP }));
    const rig = follow({ notes, take: indexOf(sound), settings: { followOffset: -40 } });
    rig.play(sound);
    expect(rig.sent(0.3)).toEqual(
      notes.slice(1).map(({ onset, offset, pitch }) => ({
        onset: expect.closeTo(onset - 0.04, 3),
        offset: expect.closeTo(offset - 0.04, 3),
        pitch,
      })),
    );
  });

  it('sounds on the built-in synth from the very frame of a note', () => {
    const notes = [{ onset: 2.0011, offset: 2.2, pitch: 40, velocity: 90 }];
    const output = follow({ notes, settings: { synth: 1, dryLevel: -60 } }).play(recorded.sound);
    expect(output.findIndex((sample, i) => i > RATE && Math.abs(sample) > 1e-6) / RATE).toBeCloseTo(2.0011, 3.3);
  });

  it('tells the GUI where it is, and when it has stopped', () => {
    const rig = follow();
    rig.play(concatenate([cut(2, 3.955), silence(0.2)]));
    const [last, stop] = rig.reports.filter(({ kind }) => kind === 'following').slice(-2);
    expect(last.following).toMatchObject({ isFollowing: true, position: expect.closeTo(last.following.time + 2, 3) });
    expect(stop.following).toMatchObject({ isFollowing: false, time: expect.closeTo(1.99, 1.3) });
  });
});

describe('other sound', () => {
  const alone = (sound, settings) => {
    const rig = engineRig(settings);
    rig.play(sound);
    return rig.messages;
  };

  it.each([2, 3, 4])('such as the same line played again, is tracked live: performance %i', (seed) => {
    const { sound } = performance(seed, { bars: 2 });
    const rig = follow();
    rig.play(sound);
    expect(rig.struck().length).toBeGreaterThanOrEqual(16);
    expect(rig.messages).toEqual(alone(sound));
  });

  it('is tracked live as soon as it takes the track’s place', () => {
    const again = performance(2, { bars: 1 });
    const rig = follow();
    rig.play(concatenate([cut(0, 2.08), again.sound]));
    expect(pitchesOf(rig.sent(2.08))).toEqual(pitchesOf(again.notes));
  });

  it('is all that there is with Follow off, which may be switched at any time', () => {
    const rig = follow({ settings: { follow: 0 } });
    rig.play(cut(0, 2));
    expect(rig.messages).toEqual(alone(cut(0, 2)));
    rig.set({ follow: 1 });
    rig.play(cut(2, 4.08));
    expect(rig.sent(3.1)).toEqual(expected(3.1, 4.08));
    rig.set({ follow: 0 });
    rig.play(cut(4.08, 6.4));
    expect(pitchesOf(rig.sent(4.15))).toEqual(pitchesOf(recorded.notes.slice(16)));
    expect(rig.sent().filter(({ offset }) => offset === Infinity)).toEqual([]);
  });
});

describe('a loop', () => {
  /** It ends just before a note, as one of whole bars does. */
  const [from, until] = [4, 13].map((i) => blocks(recorded.notes[i].onset - 0.004) / RATE);
  const passes = (count) => concatenate(Array.from({ length: count }, () => cut(from, until)));
  const inPass = (pass) => (time) => time - from + pass * (until - from);

  it('has its first note on time, and none from beyond its end, once it has been round three times', () => {
    const rig = follow();
    rig.play(passes(5));
    expect(rig.sent(inPass(3)(from) - 0.02, inPass(4)(until) - 0.02)).toEqual(
      [3, 4].flatMap((pass) => expected(from, until, inPass(pass))),
    );
  });

  it('plays an edit on its next pass', () => {
    const rig = follow();
    rig.play(passes(2));
    const notes = edited.map((note, i) => (i === 9 ? { ...note, pitch: 100 } : note));
    rig.engine.handle({ kind: 'followedClip', clip: clipFor(notes) });
    rig.play(passes(1));
    expect(rig.sent(inPass(2)(from + 0.1), inPass(2)(until - 0.1))).toEqual(
      expected(from + 0.1, until, inPass(2), notes),
    );
  });

  it('that reaches past the take’s end goes round on time, and plays nothing once the DAW has stopped there', () => {
    const pass = concatenate([cut(4.9, 6.4), silence(0.3)]);
    const rig = follow();
    rig.play(concatenate([pass, pass, pass, pass, silence(2)]));
    const last = (3 * pass.length - blocks(4.9)) / RATE;
    expect(rig.sent(4.9 + last)).toEqual(expected(4.9, Infinity, (time) => time + last));
  });

  it('is left when the DAW plays on', () => {
    const rig = follow();
    rig.play(concatenate([passes(4), cut(until, 6.4)]));
    expect(rig.sent(inPass(3)(until + 0.1))).toEqual(expected(until + 0.1, Infinity, inPass(3)));
  });
});

it('plays each copy of a pasted bar with its own edits', () => {
  const bar = cut(2.19, 4.19);
  const sound = concatenate([cut(0, 2.19), bar, bar, cut(4.19, 6.4)]);
  const notes = Array.from({ length: 30 }, (_, i) => ({
    onset: 0.7 + i / 4,
    offset: 0.9 + i / 4,
    pitch: 80 + i,
    velocity: 90,
  }));
  const take = indexOf(sound);
  const rig = follow({ notes, take });
  rig.play(sound);
  expect(rig.sent(0.6)).toEqual(expected(0.6, Infinity, undefined, notes));
  // Begun within either copy, it has the right place once the audio has left them.
  for (const start of [2.4, 4.4]) {
    const late = follow({ notes, take });
    late.play(cut(start, 8.4, sound));
    expect(late.sent(6.6 - start)).toEqual(expected(6.6, Infinity, (time) => time - start, notes));
  }
});

describe('a change between live and the take', () => {
  it('neither doubles nor drops a note, wherever the DAW starts', () => {
    const check = (first) => {
      const start = blocks(recorded.notes[first].onset - 0.02) / RATE;
      const rig = follow({ notes: recorded.notes });
      rig.play(concatenate([cut(start, start + 1.4), silence(0.1)]));
      expect(pitchesOf(rig.sent())).toEqual(pitchesOf(recorded.notes.slice(first, first + 6)));
      expect(rig.reports.some(({ following }) => following?.isFollowing)).toBe(true);
    };
    fc.assert(fc.property(fc.nat(17), check), { seed: 1, numRuns: 10 });
  });

  it.each([2.1, 2.17, 2.43])('ends the note, and plays no more, when the DAW stops at %f s', (stop) => {
    const rig = follow();
    rig.play(concatenate([cut(0, stop), silence(1)]));
    expect(rig.sent(stop)).toEqual([]);
    expect(rig.sent().at(-1).offset).toBeLessThan(stop + 0.06);
  });

  it('never hangs a note, or strikes one that sounds, whatever the DAW and the user do', () => {
    const change = fc.oneof(
      fc.record({ follow: fc.nat(1) }),
      fc.record({ channel: fc.integer({ min: 1, max: 3 }), transpose: fc.nat(5) }),
      fc.record({ source: fc.nat(1) }),
      fc.record({ followOffset: fc.integer({ min: -100, max: 100 }), bend: fc.nat(1) }),
      fc.constantFrom('panic', 'release', 'fingerprint', 'followedClip'),
    );
    const step = fc.record({
      jump: fc.option(fc.nat(40), { freq: 2 }),
      length: fc.integer({ min: 1, max: 70 }),
      change,
    });
    const check = (steps, isEdited) => {
      const rig = follow({ notes: isEdited ? edited : recorded.notes });
      let at = 0;
      for (const { jump, length, change: what } of steps) {
        at = jump === null ? at : jump / 10;
        rig.play(cut(at, (at += length / 100)));
        if (typeof what === 'string') rig.engine.handle({ kind: what, index, clip: clipFor(edited) });
        else rig.set(what);
      }
      rig.play(silence(0.3));
      const sounding = new Set();
      for (const [status, key] of rig.messages.map(({ bytes }) => bytes).filter(([first]) => first >> 5 === 4)) {
        const name = `${status & 15} ${key}`;
        expect(sounding.delete(name), name).toBe(status >> 4 === 8);
        if (status >> 4 === 9) sounding.add(name);
      }
      expect([...sounding]).toEqual([]);
    };
    fc.assert(fc.property(fc.array(step, { minLength: 3, maxLength: 7 }), fc.boolean(), check), {
      seed: 2,
      numRuns: 25,
    });
  });
});

describe('Play take', () => {
  it('is followed by the audio where the host sends no transport, with no live note', () => {
    const rig = follow({ settings: { source: 1 } });
    rig.play(cut(2, 4));
    expect(rig.sent(0.8)).toEqual(expected(2.8, 4, (time) => time - 2));
    expect(rig.sent().filter(({ pitch }) => pitch < 28 + UP)).toEqual([]);
  });

  it('is ruled by the transport where there is one', () => {
    const rig = follow({ settings: { source: 1 } });
    rig.engine.handle({
      kind: 'hostClip',
      hostClip: { clip: clipFor(edited), isInSeconds: true, bar: 0, signatures: [] },
    });
    rig.engine.follow(transport(0, 0), 0);
    rig.play(cut(2.1, 4.1));
    expect(rig.sent()).toEqual(expected(0, 2));
  });
});

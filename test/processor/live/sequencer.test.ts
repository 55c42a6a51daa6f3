import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { PITCH_BEND } from '../../../music/midi';
import { hostClipOf } from '../../../plugin/takes/host-clip';
import { clipOf } from '../../../score/clip';
import { UNPLACED } from '../../../score/placement';
import { steadyTempo } from '../../../score/time/tempo-map';
import { engineRig, transport } from '../../support/engine';
import { RATE, render, RIFF } from '../../support/signals';
import { ofKind, stuckNotes } from '../../support/tracking';

/** At 120 bpm, a note on every beat, whose pitch counts the beats from 40. */
const BEATS = Array.from({ length: 16 }, (_, i) => ({
  onset: i / 2,
  offset: i / 2 + 0.4,
  pitch: 40 + i,
  velocity: 90,
}));
const AT_120 = { ...UNPLACED, tempo: steadyTempo(120) };
const near = (...notes) => notes.map(([at, pitch]) => ({ at: expect.closeTo(at, 3), pitch }));

/** Blocks of a millisecond, so that every event of a script falls on one. */
function host({ placement = AT_120, notes = BEATS, projectBpm = null, hostFirstBar = null, settings = {} } = {}) {
  const lab = engineRig({ source: 1, ...settings }, RATE / 1000);
  const load = (edited) =>
    lab.engine.handle({
      kind: 'hostClip',
      hostClip: hostClipOf(
        edited,
        placement,
        { projectBpm, hostFirstBar },
        { bendRange: 2, isLegato: settings.legato === 1 },
      ),
    });
  const at = (time, data) => {
    lab.playUntil(time);
    lab.engine.follow(data, time);
  };
  const stopAt = (time) => {
    at(time, transport(0, time, { playing: false }));
    lab.playUntil(time + 1);
    expect(stuckNotes(lab.messages)).toEqual([]);
    return lab.struck();
  };
  load(notes);
  return { ...lab, load, at, stopAt };
}

describe('in step with the host', () => {
  it('starts and stops with it', () => {
    const { at, stopAt } = host();
    at(1, transport(0, 1));
    expect(stopAt(2.2)).toEqual(near([1, 40], [1.5, 41], [2, 42]));
  });

  it('seeks, and strikes the note that it lands in', () => {
    const { at, stopAt } = host();
    at(0, transport(0, 0));
    at(0.2, transport(2, 0.2 - 0.6));
    expect(stopAt(0.8)).toEqual(near([0, 40], [0.2, 49], [0.6, 50]));
  });

  it('loops without a blip of the note at the end of the loop', () => {
    const { at, stopAt } = host();
    at(0, transport(0, 0));
    at(2, transport(0, 2));
    expect(stopAt(2.7)).toEqual(near([0, 40], [0.5, 41], [1, 42], [1.5, 43], [2, 40], [2.5, 41]));
  });

  it('waits for a start that is announced early', () => {
    const { at, stopAt } = host({ hostFirstBar: 0 });
    at(0, transport(1, 0.7));
    expect(stopAt(1.3)).toEqual(near([0.7, 44], [1.2, 45]));
  });

  it.each([
    ['gives the true start of the bar', 0],
    ['moves the start of the bar', -0.75],
  ])('slows down within a note and a bar, where the host %s', (_, barStarted) => {
    const { at, stopAt } = host();
    at(0, transport(0, 0));
    at(0.75, transport(0, barStarted, { tempo: 60 }));
    at(3.25, transport(1, 3.25, { tempo: 60 }));
    expect(stopAt(3.5)).toEqual(near([0, 40], [0.5, 41], [1.25, 42], [2.25, 43], [3.25, 44]));
  });

  it('strikes nothing again for a host that repeats itself', () => {
    const { at, stopAt } = host();
    for (const time of [0, 0.1, 0.2, 0.6]) at(time, transport(0, time / 100));
    expect(stopAt(0.9).map(({ pitch }) => pitch)).toEqual([40, 41]);
  });

  it('plays on through a change of time signature', () => {
    const { at, stopAt } = host();
    at(0, transport(0, 0));
    at(2, transport(1, 2, { time: [3, 4] }));
    at(3.5, transport(2, 3.5, { time: [3, 4] }));
    expect(stopAt(4.2)).toEqual(near(...BEATS.slice(0, 9).map(({ onset, pitch }) => [onset, pitch])));
  });

  it('seeks past a change of time signature that it was recorded through', () => {
    const meters = { meter: { beats: 4, unit: 4 }, meterChanges: [{ bar: 1, meter: { beats: 3, unit: 4 } }] };
    const { at, stopAt } = host({ placement: { ...AT_120, origin: 'host', bar: 8, meters } });
    at(0, transport(11, 0, { time: [3, 4] }));
    expect(stopAt(0.2)).toEqual(near([0, 50]));
  });

  it('keeps the seconds of a take that has no tempo, until the host changes its own', () => {
    const { at, stopAt } = host({ placement: UNPLACED });
    at(0, transport(0, 0, { tempo: 80 }));
    at(0.75, transport(0, 0, { tempo: 160 }));
    expect(stopAt(1.2)).toEqual(near([0, 40], [0.5, 41], [0.875, 42], [1.125, 43]));
  });

  it('takes the project’s tempo from the user, and the bar to begin at', () => {
    const { at, stopAt } = host({ placement: { ...AT_120, bar: 1 }, projectBpm: 240 });
    at(0, transport(0, 0, { tempo: 240 }));
    expect(stopAt(1.7)).toEqual(near([1, 40], [1.5, 41]));
  });

  it.each([
    ['counts from 1', [1, 2], {}, [40, 44]],
    ['counts from 0', [0, 1], {}, [40, 44]],
    ['is known to count from 0', [1, 2], { hostFirstBar: 0 }, [44, 48]],
    ['is known to count from 1', [3, 2], { hostFirstBar: 1 }, [48, 44]],
    ['counts from 1, and was recorded to', [1, 2], { placement: { ...AT_120, origin: 'host', bar: 1 } }, [40, 44]],
  ])('plays the right bars for a host that %s', (_, bars, options, pitches) => {
    const { at, stopAt } = host(options);
    bars.forEach((bar, i) => at(i / 4, transport(bar, i / 4)));
    expect(stopAt(0.45).map(({ pitch }) => pitch)).toEqual(pitches);
  });

  it.each([
    [0, '144,40 128,40 144,42 128,42'],
    [1, '144,40 144,42 128,40 128,42'],
  ])('gives a slur a note of its own with bend on, which overlaps only with Legato: %i', (legato, sent) => {
    const notes = [BEATS[0], { ...BEATS[1], pitch: 42, technique: 'hammer' }];
    const { at, stopAt, messages } = host({ notes, settings: { bend: 1, legato } });
    at(0, transport(0, 0));
    stopAt(1);
    expect(messages.map(({ bytes }) => bytes.slice(0, 2)).join(' ')).toBe(sent);
  });

  it('knows how long it is to the next message, so that an offline render need not pause before', () => {
    const { at, playUntil, engine } = host({ settings: { synth: 1 } });
    expect(engine.rest).toBe(Infinity);
    at(0, transport(0, 0));
    playUntil(0.1);
    expect(engine.rest).toBeCloseTo(0.3, 2);
  });

  it('holds a note through an edit of another, and ends one that is deleted', () => {
    const { at, stopAt, playUntil, load, messages } = host();
    at(0, transport(0, 0));
    playUntil(0.1);
    load(BEATS.with(1, { ...BEATS[1], pitch: 60 }));
    playUntil(0.6);
    load(BEATS.toSpliced(1, 1));
    stopAt(0.95);
    expect(messages.map(({ frame, bytes }) => [frame / RATE, bytes[1]])).toEqual(
      [
        [0, 40],
        [0.4, 40],
        [0.5, 60],
        [0.6, 60],
      ].map(([time, pitch]) => [expect.closeTo(time, 3), pitch]),
    );
  });

  it('sends either the bass or the take, transposed alike', () => {
    for (const [source, pitches] of [
      [0, RIFF.map(({ pitch }) => pitch + 12)],
      [1, [52, 53]],
    ]) {
      const { at, play, struck } = host({ notes: BEATS.slice(0, 2), settings: { source, transpose: 12 } });
      at(0, transport(0, 0));
      play(render(RIFF));
      expect(struck().map(({ pitch }) => pitch)).toEqual(pitches);
    }
  });

  it('bends when bend is on, and centres it at a stop', () => {
    const { at, stopAt, messages } = host({
      notes: [{ ...BEATS[0], curve: Array(21).fill(100) }],
      settings: { bend: 1 },
    });
    at(0, transport(0, 0));
    stopAt(0.3);
    expect(ofKind(messages, PITCH_BEND).map(({ bytes }) => bytes[2])).toEqual([96, 64]);
  });

  it('leaves no note on, whatever the host and the user do', () => {
    const step = fc.record({
      wait: fc.integer({ min: 1, max: 400 }),
      bar: fc.oneof(fc.nat(4), fc.constant(NaN)),
      tempo: fc.constantFrom(60, 120, 500, 0, NaN),
      playing: fc.boolean(),
      settings: fc.record({
        source: fc.nat(1),
        transpose: fc.nat(3),
        scale: fc.nat(8),
        channel: fc.integer({ min: 1, max: 2 }),
      }),
      notes: fc.subarray([
        ...BEATS,
        ...BEATS.map((note) => ({ ...note, offset: note.offset + 1, pitch: note.pitch + 1 })),
      ]),
    });
    let noteCount = 0;
    const check = (steps) => {
      const { at, stopAt, set, load, now } = host();
      for (const { wait, bar, settings, notes, ...rest } of steps) {
        at(now() + wait / 1000, transport(bar, now(), rest));
        set(settings);
        load(notes);
      }
      noteCount += stopAt(now() + 0.3).length;
    };
    fc.assert(fc.property(fc.array(step, { minLength: 4, maxLength: 8 }), check), { seed: 11, numRuns: 25 });
    expect(noteCount).toBeGreaterThan(20);
  });
});

it('loops the editor’s preview in time, and releases its note when it is stopped', () => {
  const { engine, playUntil, messages, struck } = engineRig();
  const clip = clipOf([{ onset: 0, offset: 0.25, pitch: 40, velocity: 90 }], (time) => time, 0);
  engine.handle({ kind: 'preview', preview: { clip, start: 0.1, period: 0.25, isAudible: true } });
  playUntil(0.7);
  engine.handle({ kind: 'preview', preview: undefined });
  expect(struck()).toEqual(near([0.1, 40], [0.35, 40], [0.6, 40]));
  expect(stuckNotes(messages)).toEqual([]);
});

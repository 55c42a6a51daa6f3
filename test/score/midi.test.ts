import fc from 'fast-check';
import { parseMidi } from 'midi-file';
import { describe, expect, it } from 'vitest';
import { pieceFrom } from '../../score/files/imported';
import { readScore, writeScore } from '../../score/files/scores';
import { arrange } from '../../score/piece';
import { timeAt } from '../../score/time/tempo-map';
import { chunk } from '../support/audio-files';
import { damaged, isExplained } from '../support/fuzz';
import { line, perform, repeat } from '../support/scores';

const big = { isBigEndian: true, pad: false };
const track = (...bytes) => chunk('MTrk', [...bytes, 0, 0xff, 0x2f, 0], big);
const file = (division, ...chunks) =>
  Buffer.concat([
    chunk('MThd', [0, 1, 0, chunks.filter((each) => each.includes('MTrk')).length, ...division], big),
    ...chunks,
  ]);
const spansOf = (bytes, options) =>
  pieceFrom(readScore(bytes), options).notes.map(({ onset, offset, pitch }) => [onset, offset, pitch]);
const eventsOf = (bytes, type) =>
  parseMidi(bytes)
    .tracks.flat()
    .filter((event) => event.type === type);

describe('writing', () => {
  const notes = perform(line(repeat([1, 0.5, 0.5, 1], 8)), {
    timeAt: (position) => 0.37 + 0.6 * position - 0.002 * position ** 2,
    looseness: 0.005,
  });
  const piece = arrange(notes, { title: '=“Низ” <&> 低', time: '3/4', key: 'F#m' });

  it("keeps the recording's seconds under a drifting tempo, with its title, metre, key and bars", () => {
    const back = pieceFrom(readScore(writeScore(piece, 'midi')));
    expect(piece.tempo.length).toBeGreaterThan(10);
    expect(back.notes).toEqual(
      notes.map((note) => ({ ...note, onset: expect.closeTo(note.onset, 3), offset: expect.closeTo(note.offset, 3) })),
    );
    expect(back).toMatchObject({ title: piece.title, meter: { beats: 3, unit: 4 }, key: { fifths: 3, mode: 'minor' } });
    expect(timeAt(back.tempo, 0)).toBeCloseTo(timeAt(piece.tempo, 0), 2);
  });

  it('puts quantised notes on the grid, from a bar line', () => {
    const [, events] = parseMidi(writeScore(piece, 'midi', { quantize: true })).tracks;
    expect(events.filter(({ deltaTime }) => deltaTime % 480 !== 0)).toEqual([]);
  });

  it('writes bend only when asked, with its range, and takes it back', () => {
    const bent = arrange([
      { onset: 0, offset: 0.2, pitch: 40, velocity: 90, curve: [0, 0, 0, 0, 0, 0, 100, 100, 100, 100] },
    ]);
    expect(eventsOf(writeScore(bent, 'midi'), 'pitchBend')).toEqual([]);
    const bytes = writeScore(bent, 'midi', { bendRange: 4 });
    expect(
      eventsOf(bytes, 'controller')
        .slice(0, 3)
        .map(({ controllerType, value }) => [controllerType, value]),
    ).toEqual([
      [101, 0],
      [100, 0],
      [6, 4],
    ]);
    expect(eventsOf(bytes, 'pitchBend').map(({ value }) => value)).toEqual([2048, 0]);
  });

  it('gives each voice a track, and reads them back as one part', () => {
    const duet = arrange(perform([...line([1, 1, 1, 1], [72, 74]), ...line([2, 2], [48, 43])]), {
      instrument: 'piano',
    });
    const bytes = writeScore(duet, 'midi');
    expect(
      eventsOf(bytes, 'trackName')
        .map(({ text }) => text)
        .slice(1),
    ).toEqual(['Piano, voice 1', 'Piano, voice 2']);
    expect(readScore(bytes).parts).toHaveLength(1);
  });
});

describe('reading', () => {
  it('follows running status, tempo changes and note-ons of velocity 0, past an unknown chunk', () => {
    const bytes = file(
      [0, 96],
      track(96, 0xff, 0x51, 3, 0x0f, 0x42, 0x40),
      chunk('XFIH', [1, 2, 3], big),
      track(0, 0x90, 40, 80, 96, 40, 0, 0, 43, 80, 96, 43, 0),
    );
    expect(spansOf(bytes)).toEqual([
      [0, 0.5, 40],
      [0.5, 1.5, 43],
    ]);
  });

  it('counts SMPTE time', () =>
    expect(spansOf(file([256 - 25, 4], track(50, 0x90, 40, 80, 100, 0x80, 40, 0)))).toEqual([[0.5, 1.5, 40]]));
  it('ends a note that is never released with its track', () =>
    expect(spansOf(file([0, 96], track(0, 0x90, 40, 80, 96, 0xb0, 7, 100)))).toEqual([[0, 0.5, 40]]));

  it('keeps both of two notes of one pitch that overlap', () => {
    expect(spansOf(file([0, 96], track(0, 0x90, 40, 80, 96, 40, 80, 1, 40, 0, 95, 40, 0)))).toEqual([
      [0, 0.5, 40],
      [0.5, 1, 40],
    ]);
  });

  it('lets a part be chosen, and leaves the drums out', () => {
    const named = (name, channel, pitch) =>
      track(0, 0xff, 3, name.length, ...Buffer.from(name, 'latin1'), 0, 0x90 | channel, pitch, 80, 96, pitch, 0);
    const bytes = file([0, 96], named('Flûte', 0, 80), named('Bass', 1, 40), named('Drums', 9, 36));
    expect(spansOf(bytes).map(([, , pitch]) => pitch)).toEqual([40, 80]);
    expect(spansOf(bytes, { part: 'bass' })).toEqual([[0, 0.5, 40]]);
    expect(() => spansOf(bytes, { part: 'tuba' })).toThrow('its parts are 1 Flûte, 2 Bass, 3 Drums');
  });

  it.each([
    ['an empty sequence number', [0x00, 0], 0.5, []],
    ['a port of two bytes', [0x21, 2, 0, 0], 0.5, []],
    ['a SMPTE offset of four', [0x54, 4, 1, 0, 0, 0], 0.5, []],
    ['a tempo with a byte more', [0x51, 4, 0x0f, 0x42, 0x40, 0x99], 0.75, []],
    ['a tempo with a byte less', [0x51, 2, 0x0f, 0x42], 0.5, ['a tempo is cut short']],
    ['a key with no mode', [0x59, 1, 2], 0.5, ['a key signature is cut short']],
    ['a tempo of zero', [0x51, 3, 0, 0, 0], 0.5, ['a tempo has beats of no length']],
    ['a bar of no beats', [0x58, 4, 0, 2, 24, 8], 0.5, ['the time signature 0/4 cannot be written']],
  ])('reads on past %s, and keeps time', (_, meta, offset, warnings) => {
    const bytes = file([0, 96], track(0, 0xc0, 33, 0, 0x90, 40, 90, 48, 0xff, ...meta, 48, 40, 0));
    expect([spansOf(bytes), readScore(bytes).warnings]).toEqual([[[0, offset, 40]], warnings]);
  });

  it('reads the tracks that its header does not count', () => {
    const bytes = file([0, 96], track(0, 0x90, 40, 90, 96, 40, 0), track(96, 0x90, 45, 90, 96, 45, 0)).fill(1, 11, 12);
    expect(spansOf(Buffer.concat([bytes, Buffer.from('\x1a\x1a')]))).toEqual([
      [0, 0.5, 40],
      [0.5, 1, 45],
    ]);
  });

  it.each([
    ['a text that swallows the rest of its track', [0, 0xff, 1, 99, 0, 0x90, 45, 90], 'a track ends within an event'],
    ['a velocity of 200', [0, 0x90, 45, 200], 'a velocity over 127'],
  ])('warns of %s', (_, bytes, warning) => {
    const { warnings } = readScore(file([0, 96], track(0, 0x90, 40, 90, 96, 40, 0, ...bytes)));
    expect(warnings).toEqual([expect.stringContaining(warning)]);
  });

  it('gives tracks that share a channel their own programs', () => {
    const played = (program) => track(0, 0xc0, 0, 0, 0xc0, program, 0, 0x90, 40, 90, 96, 40, 0, 0, 0xc0, 5);
    expect(readScore(file([0, 96], played(27), played(33))).parts.map(({ program }) => program)).toEqual([27, 33]);
  });

  it('says when a file is cut short, or too long', () => {
    expect(() => readScore(file([0, 96], track(0, 0x90, 40, 80)).subarray(0, 25))).toThrow('cut short');
    expect(() => spansOf(file([0, 1], track(0, 0x90, 40, 80, 0xff, 0xff, 0x7f, 40, 0)))).toThrow('limit of two hours');
  });

  it('converts or explains any damaged file', () => {
    const check = (bytes) => {
      try {
        const piece = pieceFrom(readScore(bytes));
        expect(Buffer.from(writeScore(piece, 'musicxml')).toString()).not.toMatch(/NaN|undefined|Infinity/);
        writeScore(piece, 'midi');
      } catch (error) {
        expect(isExplained(error) && error.name !== 'AssertionError', String(error)).toBe(true);
      }
    };
    fc.assert(fc.property(damaged(writeScore(arrange(perform(line([1, 1, 2]))), 'midi')), check), {
      seed: 2,
      numRuns: 500,
    });
  });
});

it('reads names in an older encoding', () => {
  const named = track(0, 0xff, 3, 6, 0x83, 0x78, 0x81, 0x5b, 0x83, 0x58, 0, 0x90, 33, 90, 96, 0x80, 33, 0);
  expect(readScore(file([0, 96], named))).toMatchObject({ title: 'ベース', parts: [{ name: 'ベース' }] });
});

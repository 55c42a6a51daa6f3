import { describe, expect, it } from 'vitest';
import { pieceFrom } from '../../score/files/imported';
import { chooseParts } from '../../score/files/parts';

const lineOf = (...pitches) => pitches.map((pitch, i) => ({ onset: i / 2, offset: i / 2 + 0.4, pitch, velocity: 90 }));
const LOW = lineOf(28, 28, 40, 31, 33, 35);
const MIDDLE = lineOf(52, 55, 57, 59, 57, 55);
const HIGH = lineOf(72, 76, 79, 84);
const part = (name, more = {}) => ({ name, notes: LOW, ...more });

describe('the instrument', () => {
  it.each([
    ['Bass', 'a bass whose program says piano', part('E-Bass', { program: 0, notes: MIDDLE })],
    ['Bass', 'a bass on a synth lead', part('Bass', { program: 81 })],
    ['Bass', 'a bass by its sound alone', part('Ann', { aliases: ['pluck.bass.electric'], notes: MIDDLE })],
    ['Bass', 'a bass by its staff alone', part('Ann', { hasBassStaff: true, notes: MIDDLE })],
    ['Bass', 'a bass by its program alone', part('Track 2', { program: 33, notes: MIDDLE })],
    ['Bass', 'a bass by its register alone', part('Track 2', { program: 0 })],
    ['Bass', 'a bass with the default sound', part('Bajo', { aliases: ['Grand Piano', 'keyboard.piano'] })],
    ['Bass', 'a bass guitar on a guitar program', part('Bass Guitar', { program: 27 })],
    ['Bass', 'a double bass', part('Kontrabass', { program: 43 })],
    ['Bass', 'a key switch before every note', part('Bass', { notes: lineOf(12, 28, 13, 33, 96, 40) })],
    ['Piano', "a piano's left hand", part('Piano', { program: 0 })],
    ['Piano', 'a cello', part('Cello', { program: 42 })],
    ['Piano', 'a singer', part('Bass', { aliases: ['voice.bass'] })],
    ['Piano', 'a choir', part('Bass', { program: 52 })],
    ['Piano', 'a bassoon', part('Bassoon')],
    ['Piano', 'a run that leaves the bass', part('Track 1', { notes: lineOf(30, 36, 42, 48, 50, 51, 74, 78) })],
    ['Guitar', 'a low guitar riff', part('Track 1', { program: 30, notes: lineOf(40, 40, 43, 45) })],
    ['Guitar', 'a guitar by its name', part('Guitar', { notes: MIDDLE })],
    ['Violin', 'a violin', part('Solo', { program: 40, notes: HIGH })],
  ])('is %s for %s', (name, _, only) => {
    const piece = pieceFrom({ title: '', parts: [only] });
    expect([piece.instrument.name, piece.notes.length]).toEqual([name, only.notes.length]);
  });
});

describe('choosing a part', () => {
  const kick = part('Bass Drum', { isDrums: true });
  const keys = part('Track 1', { notes: HIGH });
  const guitar = part('Track 3', { program: 27, notes: MIDDLE });

  it.each([
    ['bass', [kick, part('Bass Clarinet'), part('Electric Bass')], 'Electric Bass'],
    ['bass', [part('Bass Drum'), part('Track 2', { program: 33 })], 'Track 2'],
    ['bass', [keys, part('Track 4'), part('Track 2', { program: 34 })], 'Track 2'],
    ['bass', [keys, part('Bass 2', { program: 52 })], 'Bass 2'],
    ['bass d', [kick, part('Electric Bass')], 'Bass Drum'],
    ['guitar', [part('Bass Guitar'), keys, guitar], 'Track 3'],
    ['guitar', [keys, part('Bass Guitar')], 'Bass Guitar'],
  ])('takes "%s" for what a musician means (%#)', (choice, parts, name) =>
    expect(chooseParts(parts, choice).map((each) => each.name)).toEqual([name]),
  );

  it('says so when there is no bass, and lists the parts', () =>
    expect(() => chooseParts([kick, keys], 'bass')).toThrow('no part "bass": its parts are 1 Bass Drum, 2 Track 1'));
});

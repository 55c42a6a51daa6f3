import { describe, expect, it } from 'vitest';
import { bendValue } from '../../music/midi';
import { constrain, PARAMETERS } from '../../music/parameters';
import { frequencyOf, parsePitch, pitchName } from '../../music/pitch';
import { STYLES } from '../../music/presets';
import { SOUNDS } from '../../music/sounds';
import { lockToScale } from '../../music/scales';

describe('pitch', () => {
  it('puts the low E at 41.2 Hz', () => expect(frequencyOf(parsePitch('E1'))).toBeCloseTo(41.203, 3));
  it.each([
    ['B0', 23],
    ['f#3', 54],
    ['B♭0', 22],
    ['60', 60],
  ])('reads %s', (name, pitch) => expect(parsePitch(name)).toBe(pitch));
  it('names middle C', () => expect(pitchName(60)).toBe('C4'));
  it('refuses what is not a note', () => expect(() => parsePitch('H2')).toThrow('"H2" is not a note'));
  it('locks F♯ to F in C major', () => expect(lockToScale(42, 1, 0)).toBe(41));
});

describe('bend', () => {
  it('is nothing for a note that is in tune', () => expect(bendValue(0.1, 2)).toBe(8192));
  it('is half the range for one semitone of two', () => expect(bendValue(-1, 2)).toBe(4096));
  it('stops at the end of its range', () => expect(bendValue(5, 2)).toBe(16383));
});

describe('parameters', () => {
  it('keeps every id that has been released', () => {
    const released = `estimator alpha threshold window confidence gate range referencePitch shortestNote sensitivity bend bendRange legato
      levelTarget levelController transpose channel scale scaleRoot synth synthWave cutoff resonance sweep attack decay sustain release
      glide dryLevel synthLevel`;
    expect(Object.keys(PARAMETERS)).toEqual(expect.arrayContaining(released.split(/\s+/)));
  });

  it('has presets within range', () => {
    for (const [id, value] of [...Object.values(STYLES), ...SOUNDS.map(({ sound }) => sound)].flatMap(Object.entries))
      expect(constrain(id, value)).toBe(value);
  });
});

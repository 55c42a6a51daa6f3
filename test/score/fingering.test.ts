import { describe, expect, it } from 'vitest';
import { parseTuning, TUNINGS, tuningText } from '../../music/tunings';
import { fingeringOf, freeStrings, moveAcross, setFret } from '../../score/fingering';
import { arrange } from '../../score/piece';
import { line, perform, repeat } from '../support/scores';

const pieceOf = (pitches, options) =>
  arrange(perform(line(repeat([1], pitches.length), pitches)), { bpm: 100, downbeat: 0.5, ...options });
const tabOf = (piece) =>
  [...fingeringOf(piece).stops.values()].map((stop) => stop && `${stop.string}/${stop.fret}`).join(' ');
const changed = (piece, { removed, added }) => ({
  ...piece,
  notes: piece.notes.map((note) => added[removed.indexOf(note)] ?? note),
});

describe('a tuning', () => {
  it.each([
    ['half-step-down', [27, 32, 37, 42]],
    ['Drop C#', [25, 32, 37, 42]],
    ['Eb Ab Db Gb', [27, 32, 37, 42]],
    ['E♭,A♭,D♭,G♭', [27, 32, 37, 42]],
    ['EbAbDbGb', [27, 32, 37, 42]],
    ['d-a-d-g', [26, 33, 38, 43]],
    ['beadg', [23, 28, 33, 38, 43]],
    ['BbEbAbDb', [22, 27, 32, 37]],
    ['A D G C', [33, 38, 43, 48]],
    ['A0 D G C', [21, 26, 31, 36]],
    ['F#0 B0 E1 A1 D2', [18, 23, 28, 33, 38]],
  ])('is read from "%s"', (text, strings) => expect(parseTuning(text)).toEqual(strings));

  it('is read back from its own text', () => {
    for (const { strings } of Object.values(TUNINGS)) expect(parseTuning(tuningText(strings))).toEqual(strings);
  });

  it('is read in a guitar’s register for a guitar', () =>
    expect(pieceOf([50], { instrument: 'guitar', tuning: 'DADGAD' }).instrument.strings).toEqual([
      38, 45, 50, 55, 57, 62,
    ]));

  it.each([
    ['banjo', 'like "Eb Ab Db Gb"'],
    ['', 'like "Eb Ab Db Gb"'],
    ['G2 D2 A1 E1', 'higher than the one before'],
    ['E A D G C F A C E', 'from 1 to 8 strings'],
  ])('of "%s" is refused with the reason', (text, reason) =>
    expect(() => pieceOf([33], { tuning: text })).toThrow(reason),
  );

  it.each([
    ['4-string', [28, 33, 40]],
    ['half-step-down', [27, 34, 39]],
    ['drop-d', [26, 33, 38, 40]],
    ['d-standard', [26, 31, 36, 41]],
    ['drop-c', [24, 24, 31, 34]],
    ['5-string', [24, ...repeat([33, 38, 40], 8)]],
    ['5-string', [23, 27, 35]],
  ])('of %s is suggested for %j', (name, pitches) =>
    expect(pieceOf(pitches).instrument.strings).toEqual(TUNINGS[name].strings),
  );
});

describe('the user’s string', () => {
  const piece = pieceOf([45, 47, 48, 47]);
  const moved = changed(piece, moveAcross(piece, [piece.notes[1]], -2));

  it('is kept, and draws the hand to it', () => {
    expect(tabOf(piece)).toBe('1/2 1/4 1/5 1/4');
    expect(tabOf(moved)).toBe('3/12 3/14 3/15 3/14');
    expect(tabOf(changed(moved, freeStrings(moved.notes)))).toBe(tabOf(piece));
  });

  it('takes a slurred note along', () => {
    const slurred = { ...piece, notes: [piece.notes[0], { ...piece.notes[1], technique: 'hammer' }] };
    expect(tabOf(changed(slurred, moveAcross(slurred, [slurred.notes[0]], -1)))).toBe('2/7 2/9');
  });

  it('is not changed to one that lacks the note, and gives way when the note leaves it', () => {
    const low = pieceOf([30]);
    expect([moveAcross(low, low.notes, 1).added, moveAcross(low, low.notes, -1).added]).toEqual([[], []]);
    expect(tabOf({ ...low, notes: [{ ...low.notes[0], string: 1 }] })).toBe('4/2');
  });

  it('takes the pitch of a typed fret', () =>
    expect(setFret(moved, [moved.notes[1]], 10).added).toMatchObject([{ pitch: 43, string: 3 }]));
});

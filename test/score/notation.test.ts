import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { TUNINGS } from '../../music/tunings';
import { estimateKey, keyName, parseKey, spell } from '../../score/notation/key';
import { beamsOf, layOutSheet } from '../../score/notation/sheet';
import { stopsOf } from '../../score/notation/tab';
import { assignVoices } from '../../score/notation/voices';
import { arrange } from '../../score/piece';
import { barTicks } from '../../score/time/meter';
import { GRIDS } from '../../score/time/quantise';
import { line, perform } from '../support/scores';

const pieceOf = (written, options = {}) =>
  arrange(perform(written, { held: 1 }), { bpm: 100, downbeat: 0.5, key: 'C', ...options });
const nameOf = ({ heads, denominator, isDotted, isTriplet, isTiedOn }) =>
  `${heads.length ? '' : 'r'}${denominator}${isDotted ? '.' : ''}${isTriplet ? 't' : ''}${isTiedOn ? '~' : ''}`;
const valuesOf = (...piece) =>
  layOutSheet(pieceOf(...piece))
    .bars.map(({ lines }) => lines[0].signs.map(nameOf).join(' '))
    .join(' | ');

describe('note values', () => {
  it.each([
    ['dots', line([1.5, 0.5, 0.75, 0.25, 1]), {}, '4. 8 8. 16 4'],
    ['a tie over the bar line', line([3, 2, -3]), {}, '2. 4~ | 4 r4 r2'],
    ['the middle of the bar', line([1.5, 1, 1.5]), {}, '4. 8~ 8 4.'],
    ['a syncopation', line([0.5, 1, 0.5, 2]), {}, '8 4 8 2'],
    ['triplets', line([2 / 3, 1 / 3, 1 + 1 / 3, 2 / 3, 1]), {}, '4t 8t 4~ 8t 4t 4'],
    ['a pickup', line([1, 4], [33], -1), {}, '4 | 1'],
    ['six-eight', line([1, 1, 1]), { time: '6/8' }, '4 8~ 8 4'],
  ])('shows %s', (_, written, options, expected) => expect(valuesOf(written, options)).toBe(expected));

  it.each([
    ['4/4', [2, 2, 2]],
    ['6/8', [3, 3]],
  ])('are beamed by the beat in %s', (time, groups) => {
    const piece = pieceOf(line(Array(6).fill(0.5)), { time });
    expect(beamsOf(layOutSheet(piece).bars[0].lines[0].signs, piece.meter).map(({ length }) => length)).toEqual(groups);
  });

  it('fill every bar exactly and lose no note, whatever is played', () => {
    const notes = fc.array(
      fc.record({
        onset: fc.nat(8000),
        length: fc.integer({ min: 20, max: 3000 }),
        pitch: fc.integer({ min: 21, max: 90 }),
      }),
      { maxLength: 25 },
    );
    const options = fc.record({
      time: fc.constantFrom('4/4', '3/4', '6/8', '7/8', '2/2', '12/8', '5/16', '3/8'),
      grid: fc.constantFrom(...GRIDS),
      instrument: fc.constantFrom('bass', 'piano'),
    });
    const check = (played, chosen) => {
      const piece = arrange(
        played.map(({ onset, length, pitch }) => ({
          onset: onset / 1000,
          offset: (onset + length) / 1000,
          pitch,
          velocity: 90,
        })),
        chosen,
      );
      const { bars } = layOutSheet(piece);
      for (const { lines, skipped } of bars) {
        for (const { signs } of lines.filter((each) => each.signs.length > 0)) {
          const lengths = signs.map(
            ({ denominator, isDotted, isTriplet }) =>
              ((384 / denominator) * (isDotted ? 3 : 2) * (isTriplet ? 2 : 3)) / 6,
          );
          expect(lengths.reduce((a, b) => a + b, skipped)).toBe(barTicks(piece.meter));
        }
      }
      const written = bars.flatMap(({ lines }) =>
        lines.flatMap(({ signs }) => signs.flatMap(({ heads }) => heads.map(({ played: note }) => note.pitch))),
      );
      expect(new Set(written)).toEqual(new Set(played.map(({ pitch }) => pitch)));
    };
    fc.assert(fc.property(notes, options, check), { seed: 5, numRuns: 200 });
  });
});

describe('keys', () => {
  it.each([
    ['G major', [31, 35, 38, 36, 38, 42, 43, 40, 38, 33, 31]],
    ['C minor', [36, 39, 43, 44, 43, 41, 39, 38, 35, 36]],
    ['E♭ major', [39, 43, 46, 44, 48, 46, 38, 41, 39]],
  ])('finds %s', (name, pitches) =>
    expect(
      keyName(
        estimateKey(
          perform(
            line(
              pitches.map(() => 1),
              pitches,
            ),
          ),
        ),
      ),
    ).toBe(name),
  );

  it.each([
    [42, 'D', undefined, ['F', 1, 2]],
    [42, 'Db', undefined, ['G', -1, 2]],
    [37, 'Dm', undefined, ['C', 1, 2]],
    [47, 'Gb', undefined, ['C', -1, 3]],
    [39, 'C', 40, ['D', 1, 2]],
    [39, 'C', 38, ['E', -1, 2]],
  ])('spells %d in %s, going to %s', (pitch, key, next, expected) =>
    expect(Object.values(spell(pitch, parseKey(key), next))).toEqual(expected),
  );

  it('marks an accidental once in a bar, and takes it back', () => {
    const [bar] = layOutSheet(pieceOf(line([1, 1, 1, 1], [42, 42, 43, 41]))).bars;
    expect(bar.lines[0].signs.map(({ heads }) => heads[0].hasAccidental)).toEqual([true, false, false, true]);
  });
});

describe('tab', () => {
  const finger = (pitches, tuning, start = (i) => i) => [
    ...stopsOf(
      pitches.map((pitch, i) => ({ played: { pitch }, start: start(i) })),
      TUNINGS[tuning].strings,
    ).values(),
  ];

  it.each([
    ['4-string', 28, 4],
    ['drop-d', 26, 4],
    ['5-string', 23, 5],
    ['6-string', 23, 6],
  ])('has the lowest note of %s open', (tuning, pitch, string) => {
    expect(finger([pitch], tuning)).toEqual([{ string, fret: 0 }]);
  });

  it('plays a high figure across the strings, with the hand still', () => {
    const frets = finger([52, 45, 47, 40, 52, 50], '4-string').map(({ fret }) => fret);
    expect(Math.max(...frets) - Math.min(...frets)).toBeLessThanOrEqual(3);
  });

  it('puts a double stop on two strings', () =>
    expect(new Set(finger([45, 47], '4-string', () => 0).map(({ string }) => string)).size).toBe(2));
  it('takes five strings for a low B', () => expect(pieceOf([[0, 1, 23]]).instrument.strings).toHaveLength(5));
});

it('parts a four-voice passage into its voices', () => {
  const voices = [
    line([1, 1, 1, 0.5, 0.5, 2, 1, 1, 1.5, 0.5, 1, 1, 4], [72, 74, 76, 77, 76, 74, 79, 77, 76, 74, 72, 71, 72]),
    line([2, 1, 1, 1, 1, -1, 1, 2, 1, 1, 4], [67, 67, 69, 69, 67, 0, 69, 67, 69, 65, 64]),
    line([1, 1, 2, 1, 0.5, 0.5, 2, 1, 1, 1, 1, 4], [64, 59, 60, 62, 60, 59, 60, 60, 58, 57, 62, 55]),
    line([-1, 1, 1, 1, 1, 1, 1, 1, 0.5, 0.5, 1, 1, 1, 4], [0, 43, 48, 41, 42, 43, 52, 53, 48, 50, 52, 53, 43, 48]),
  ];
  const notes = voices.flatMap((written, truth) =>
    perform(written, { looseness: 0.008, seed: truth }).map((note) => ({ ...note, truth })),
  );
  expect(
    assignVoices(notes, 4).filter(({ voice, truth }) => voice === truth).length / notes.length,
  ).toBeGreaterThanOrEqual(0.95);
});

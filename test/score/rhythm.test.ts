import { describe, expect, it } from 'vitest';
import { arrange } from '../../score/piece';
import { QUARTER } from '../../score/time/meter';
import { quantise } from '../../score/time/quantise';
import { timeAt, typicalBpm } from '../../score/time/tempo-map';
import { line, perform, repeat } from '../support/scores';

const GROOVE = line(repeat([1.5, 0.5, 1, 0.5, 0.5, 0.75, 0.25, 1, 1, -1], 4));
const THIRD = 1 / 3;

function expectWritten(written, playing, options) {
  const found = quantise(arrange(perform(written, playing), options)).map(({ start, end }) => [
    start / QUARTER,
    (end - start) / QUARTER,
  ]);
  expect(found).toEqual(written.map(([position, length]) => [expect.closeTo(position, 5), expect.closeTo(length, 5)]));
}

describe('tempo', () => {
  it.each([72, 96, 121, 140])('is found at %d bpm, with the downbeat', (bpm) => {
    const { tempo } = arrange(perform(GROOVE, { bpm, start: 1.3, looseness: 0.012 }));
    expect(typicalBpm(tempo)).toBeCloseTo(bpm, 0);
    expect(timeAt(tempo, 0)).toBeCloseTo(1.3, 1);
  });

  it('follows a player who speeds up by a fifth', () => {
    expectWritten(
      GROOVE,
      { timeAt: (position) => 0.5 + 0.66 * position - 0.0018 * position ** 2, looseness: 0.008 },
      {},
    );
  });

  it('is kept exactly when it is given', () =>
    expect(arrange(perform(GROOVE, { bpm: 101 }), { bpm: 100, downbeat: 0.4 }).tempo).toEqual([
      { time: 0.4, position: 0, bpm: 100 },
    ]));
  it.each([
    [[]],
    [[[0, 1]]],
    [
      [
        [0, 1],
        [0, 1, 40],
      ],
    ],
  ])('is usable for the notes %j', (written) => expect(typicalBpm(arrange(perform(written)).tempo)).toBe(120));
});

describe('quantising', () => {
  it('chooses straight or triplet for each beat', () => {
    expectWritten(
      line(repeat([0.5, 0.5, THIRD, THIRD, THIRD, 0.25, 0.25, 0.25, 0.25, 2 * THIRD, THIRD], 2)),
      { looseness: 0.01 },
      { bpm: 100 },
    );
  });

  it('writes a slightly short note at its full value, and a real rest as a rest', () =>
    expectWritten(line([1, 1, 0.5, -0.5, 1, 2, -1, 1, 4]), { held: 0.82 }, { bpm: 100 }));
  it('finds a pickup', () =>
    expectWritten(line([0.5, 0.5, ...repeat([3, 0.5, 0.5], 4), 4], [40, 38, 28], -1), {}, { bpm: 100 }));
  it('counts compound time in dotted quarters', () =>
    expectWritten(
      line(repeat([1, 0.5, 0.5, 0.5, 0.5, 1.5, 1, 0.5], 4)),
      { bpm: 135, looseness: 0.008 },
      { time: '6/8' },
    ));
  it('counts 7/8', () => expectWritten(line(repeat([1, 1, 0.5, 0.5, 0.5], 4)), {}, { time: '7/8', bpm: 100 }));

  it('keeps to a grid that is chosen', () => {
    const starts = quantise(arrange(perform(line([0.8, 0.7, 0.5, 2])), { bpm: 100, downbeat: 0.5, grid: '1/8' })).map(
      ({ start }) => start / QUARTER,
    );
    expect(starts).toEqual([0, 1, 1.5, 2]);
  });

  it('keeps the played timing beside the written', () => {
    const notes = perform(GROOVE, { looseness: 0.01 });
    expect(quantise(arrange(notes)).map(({ played }) => played)).toEqual(notes);
  });

  it("can follow Gao's rule", () => expectWritten(line([1, 1, 2, 1, 1, 2]), { held: 1 }, { rhythm: 'gao' }));
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { layOutSheet } from '../../score/notation/sheet';
import { arrange } from '../../score/piece';
import { firstDownbeat } from '../../score/time/downbeat';
import { COMMON_TIME, QUARTER } from '../../score/time/meter';
import { quantise, quantisedNotes } from '../../score/time/quantise';
import { steadyTempo, timeAt, typicalBpm } from '../../score/time/tempo-map';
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

it('gives a tempo map that runs forward, whatever is played', () => {
  const runs = fc.array(fc.tuple(fc.integer({ min: 0, max: 900 }), fc.integer({ min: 1, max: 16 })), {
    minLength: 1,
    maxLength: 6,
  });
  const check = (gaps) => {
    let time = 0;
    const onsets = gaps.flatMap(([ms, count]) => repeat([ms], count)).map((ms) => (time += ms / 1000));
    const { tempo } = arrange(
      onsets.map((onset, i) => ({ onset, offset: onset + 0.3, pitch: 30 + (i % 17), velocity: 90 })),
    );
    tempo.forEach(({ time: at, position, bpm }, i) => {
      expect([at, position, bpm].every(Number.isFinite)).toBe(true);
      if (i > 0)
        expect([at > tempo[i - 1].time, timeAt([tempo[i - 1]], position)]).toEqual([true, expect.closeTo(at, 6)]);
    });
  };
  fc.assert(fc.property(runs, check), { seed: 3, numRuns: 30 });
});

describe('a step in tempo', () => {
  it.each([
    [100, 130],
    [120, 96],
    [110, 121],
  ])('from %d to %d is followed, and marked where it falls', (first, second) => {
    const timeAt = (position) =>
      0.5 + (60 * Math.min(16, position)) / first + (60 * Math.max(0, position - 16)) / second;
    const written = line(repeat([1, 0.5, 0.5, 1, 1], 10), [28, 28, 40, 31, 33]);
    expectWritten(written, { timeAt, looseness: 0.006 }, {});
    const { bars } = layOutSheet(arrange(perform(written, { timeAt, looseness: 0.006 })));
    expect(bars.flatMap(({ bar, tempi }) => tempi.map(({ start, bpm }) => [bar, start, Math.round(bpm)]))).toEqual([
      [0, 0, first],
      [4, 0, second],
    ]);
  });
});

describe('bar lines', () => {
  const eighthsOn = (roots) =>
    line(
      repeat([0.5], 8 * roots.length),
      roots.flatMap((root) => repeat([root], 8)),
    );
  const withFills = line(repeat([1], 48), [...repeat([33], 14), 31, 32]);
  it.each(
    [1, 2, 3].flatMap((skip) => [
      ['root changes', skip, eighthsOn(repeat([33, 38, 40, 36], 3))],
      ['riff is taken up again', skip, withFills],
    ]),
  )('fall where the %s, in a part that begins %d beats late', (_, skip, written) => {
    const rest = written.filter(([position]) => position >= skip);
    const [{ start }] = quantise(
      arrange(perform(rest, { bpm: 110, start: 0.05 - (60 * skip) / 110, looseness: 0.008 })),
    );
    expect(start / QUARTER).toBe(skip - 4);
  });
});

it('takes the beats of even eighths from their roots, where the rhythm alone would put them between', () => {
  const roots = repeat([33, 38, 40, 36], 2).flatMap((root) => repeat([root], 8));
  const notes = perform(line(repeat([0.5], 64), roots), { bpm: 120, start: 0 });
  expect(firstDownbeat(notes, steadyTempo(120, 0.25), COMMON_TIME)).toBe(-0.5);
});

describe('swing', () => {
  const swungAt = (bpm, pair, share) => (position) => {
    const phase = (position % pair) / pair;
    const moved = phase <= 0.5 ? 2 * phase * share : share + 2 * (phase - 0.5) * (1 - share);
    return 0.5 + (60 * (position + pair * (moved - phase))) / bpm;
  };
  const SHUFFLE = line(repeat([0.5, 0.5, 0.5, 0.5, 1, 0.5, 0.5], 6), [28, 28, 40, 28, 31, 33, 35]);
  const FUNK = line(repeat([0.75, 0.25, 0.25, 0.25, 0.5, 0.5, 0.25, 0.25, 1], 6), [28, 28, 40, 38, 35, 33, 31, 33, 28]);

  it.each([
    ['1/8', 0.67, 100, SHUFFLE],
    ['1/8', 0.6, 132, SHUFFLE],
    ['1/16', 0.67, 90, FUNK],
    ['1/16', 0.61, 84, FUNK],
  ])('of %s at %d is found at %d bpm, written straight, and kept by quantising', (unit, share, bpm, written) => {
    const playing = { timeAt: swungAt(bpm, unit === '1/8' ? 1 : 0.5, share), looseness: 0.005 };
    for (const options of [{}, { bpm }]) {
      const piece = arrange(perform(written, playing), options);
      expect([piece.swing, typicalBpm(piece.tempo)]).toEqual([{ unit, share: expect.closeTo(share, 1.5) }, bpm]);
      expectWritten(written, playing, options);
      expect(quantisedNotes(piece).map(({ onset }) => onset)).toEqual(
        written.map(([position]) => expect.closeTo(playing.timeAt(position), 1.5)),
      );
    }
  });

  it('leaves a triplet a triplet, written and played', () => {
    const played = line(repeat([2 * THIRD, THIRD, 2 * THIRD, THIRD, THIRD, THIRD, THIRD, 1], 4));
    const piece = arrange(perform(played), { bpm: 100, downbeat: 0.5 });
    expect(
      quantise(piece)
        .slice(0, 8)
        .map(({ start }) => start),
    ).toEqual([0, 48, 96, 144, 192, 224, 256, 288]);
    expect(quantisedNotes(piece).map(({ onset }) => onset)).toEqual(
      played.map(([at]) => expect.closeTo(0.5 + 0.6 * at, 5)),
    );
  });

  it.each([
    ['even eighths', [0.5, 0.5, 1], {}],
    ['a dotted rhythm', [0.75, 0.25, 1], {}],
    ['triplets', [THIRD, THIRD, THIRD, 1], {}],
    ['compound time', [1, 0.5], { time: '6/8' }],
    ['a shuffle that is said to be straight', [2 * THIRD, THIRD], { swing: 'off' }],
  ])('is not heard in %s', (_, lengths, options) => {
    const written = line(repeat(lengths, 12));
    expect(arrange(perform(written, { looseness: 0.008 }), { bpm: 100, ...options }).swing).toBeUndefined();
    expectWritten(written, { looseness: 0.008 }, { bpm: 100, downbeat: 0.5, ...options });
  });

  it('can be put on a part that was played even', () => {
    const piece = arrange(perform(line([0.5, 0.5, 1])), { bpm: 100, downbeat: 0.5, swing: '1/8' });
    expect(quantisedNotes(piece).map(({ onset }) => onset)).toEqual(
      [0.5, 0.9, 1.1].map((time) => expect.closeTo(time, 5)),
    );
  });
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

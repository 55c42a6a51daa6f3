import { describe, expect, it } from 'vitest';
import { pieceOf, retranscribed } from '../../score/draft';
import { parseKey } from '../../score/notation/key';
import { arrange } from '../../score/piece';
import { revised } from '../../score/revision';
import { parseMeter, QUARTER } from '../../score/time/meter';
import { quantise } from '../../score/time/quantise';
import { steadyTempo, typicalBpm } from '../../score/time/tempo-map';
import { line, perform, repeat } from '../support/scores';
import { draftOf } from '../support/takes';

/** Eight bars of quarters at 120 bpm, with a new root in each. */
const ROOTS = repeat([33, 38, 40, 36], 2).flatMap((root) => repeat([root], 4));
const notes = perform(line(repeat([1], 32), ROOTS), { bpm: 120, start: 0 });
const draft = draftOf(notes);
const after = (start, ...revisions) => revisions.reduce((each, revision) => revised(each, revision), start);
const beatsOf = (take, count = 3) =>
  quantise(pieceOf(take))
    .slice(0, count)
    .map(({ start }) => start / QUARTER);

describe('a repair', () => {
  it.each([
    [60, 2],
    [240, 1 / 2],
    [180, 2 / 3],
    [80, 3 / 2],
  ])('of %d bpm by %d gives the true beats and bars, wherever the wrong ones lay', (bpm, tempoFactor) => {
    const mended = after(draftOf(notes, { piece: { tempo: steadyTempo(bpm, 60 / bpm) } }), { tempoFactor });
    expect([typicalBpm(mended.piece.tempo), beatsOf(mended), mended.isTempoSet]).toEqual([120, [0, 1, 2], true]);
  });

  it('turns swung eighths into swung sixteenths at half the tempo', () => {
    const shuffle = draftOf(perform(line(repeat([2 / 3, 1 / 3], 16)), { bpm: 120, start: 0 }));
    expect(after(shuffle, { swing: '1/8' }, { tempoFactor: 1 / 2 }).piece.swing.unit).toBe('1/16');
  });

  it('keeps a downbeat that the user has set', () =>
    expect(beatsOf(after(draft, { downbeat: 0.5 }, { tempoFactor: 2 }))).toEqual([-2, 0, 2]));

  it.each([
    [[1], -1],
    [[-1], 1],
    [[1, 1, 1, 1], 0],
    [[-1, -1, -1, -1, -1], 1],
  ])('of the bar lines by %j beats puts the first note at %d', (shifts, first) =>
    expect(beatsOf(after(draft, ...shifts.map((barLineShift) => ({ barLineShift }))), 1)).toEqual([first]),
  );
});

describe('signatures', () => {
  const [waltz, inE] = [parseMeter('3/4'), parseKey('E')];

  it('change from a bar, and the change goes when the bar is set back', () => {
    const changed = after(draft, { meter: waltz, fromBar: 2 }, { key: inE, fromBar: 3 });
    expect(changed.piece).toMatchObject({
      meter: { beats: 4 },
      meterChanges: [{ bar: 2, meter: waltz }],
      key: { fifths: 0 },
      keyChanges: [{ bar: 3, key: inE }],
    });
    const { piece } = after(changed, { key: parseKey('C'), fromBar: 3 }, { meter: parseMeter('4/4'), fromBar: 2 });
    expect([piece.meterChanges, piece.keyChanges]).toEqual([undefined, undefined]);
  });

  it('from the first bar leave the later changes, and for the whole piece do not', () => {
    const changed = after(draft, { key: inE, fromBar: 4 });
    expect(after(changed, { key: parseKey('F'), fromBar: 0 }).piece).toMatchObject({
      key: { fifths: -1 },
      keyChanges: [{ bar: 4 }],
    });
    expect(after(changed, { key: parseKey('F') }).piece.keyChanges).toBeUndefined();
  });

  it.each([
    [{ tempoFactor: 2 }, 12],
    [{ meter: waltz }, 8],
    [{ meter: parseMeter('2/4'), fromBar: 4 }, 8],
  ])('stay with their music after %j', (revision, bar) =>
    expect(after(draft, { key: inE, fromBar: 6 }, revision).piece.keyChanges).toEqual([{ bar, key: inE }]),
  );
});

it('keeps a chosen tuning and swing through a new transcription, until they are left to the estimate', () => {
  const chosen = after(draft, { tuning: [26, 31, 36, 41] }, { swing: '1/16' });
  const fresh = arrange(notes);
  expect(retranscribed([chosen], fresh)[0].piece).toMatchObject({
    instrument: { strings: [26, 31, 36, 41] },
    swing: { unit: '1/16' },
  });
  const { instrument, swing } = after(chosen, { tuning: 'auto' }, { swing: 'auto' }).piece;
  expect([instrument.strings, swing]).toEqual([[28, 33, 38, 43], undefined]);
});

import { expect, it } from 'vitest';
import { salienceOf } from '../../../processor/take/salience';
import { takeFrom } from '../../../processor/take/take';
import { strengthOf, traceAt } from '../../../score/heard/traces';
import { minBy } from '../../../util/arrays';
import { render, renderPartials } from '../../support/signals';
import { song, SONG_LINE, SONG_RATE } from '../../support/song';

const KEYS = [60, 64, 67].map((pitch, i) => ({ at: 0.2 + 0.5 * i, pitch, length: 0.4 }));

it.each([
  ['a bass', {}, SONG_LINE.slice(0, 5), (line) => render(line, { rate: SONG_RATE })],
  ['a song', { mix: true }, SONG_LINE, song],
  [
    'a piano',
    { instrument: 'piano' },
    KEYS,
    (line) =>
      renderPartials(line, [
        [1, 1],
        [2, 0.5],
        [3, 0.3],
      ]),
  ],
])('in %s, each note is the strongest trace, and that begins and ends with it', async (_, options, line, play) => {
  const salience = await salienceOf(takeFrom([play(line)], SONG_RATE), options);
  for (const { at, pitch, length } of line) {
    expect(minBy([...salience.rows.keys()], (each) => -strengthOf(salience, each, at, at + length))).toBe(pitch);
    const { onset, offset } = traceAt(salience, at + 0.1, pitch);
    expect(Math.abs(onset - at)).toBeLessThan(0.02);
    expect(Math.abs(offset - at - length)).toBeLessThan(0.1);
  }
});

it('silence has no trace', async () => {
  const { rows } = await salienceOf(takeFrom([new Float32Array(SONG_RATE)], SONG_RATE), {});
  expect([...rows.values()].flatMap((row) => [...row]).filter(Boolean)).toEqual([]);
});

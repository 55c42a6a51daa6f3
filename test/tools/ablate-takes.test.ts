import { expect, it } from 'vitest';
import { soloNetwork } from '../../processor/networks/look-ahead/inference';
import { SOLO_FINISHING, withTuningCheck } from '../../processor/take/finishing';
import { SOLO_DECODING } from '../../processor/take/look-ahead/look-ahead';
import { takeFrom } from '../../processor/take/take';
import { transcribe } from '../../processor/take/transcribe';
import { ablatable } from '../../tools/ablate/passes';
import { takeFigures } from '../../tools/corpus/take-score';
import { RATE, render } from '../support/signals';

it('gives the product’s notes with every pass, and leaves out only the pass that is named', async () => {
  const take = takeFrom([render([{ at: 0.2, pitch: 38, length: 0.8, bend: (age) => (age > 0.4 ? 2 : 0) }])], RATE);
  const run = ablatable(
    { network: soloNetwork, decoding: SOLO_DECODING, finishing: withTuningCheck(SOLO_FINISHING) },
    take,
  );
  const marks = ({ notes }) => notes.map(({ technique, curve }) => [technique, curve !== undefined]);
  expect(run([])).toEqual(await transcribe(take));
  expect(marks(run(['markLegato']))).toEqual([
    [undefined, true],
    [undefined, true],
  ]);
  expect(marks(run(['measureCurves']))).toEqual([
    [undefined, false],
    ['hammer', false],
  ]);
});

it('scores a wrong pitch, a wrong end and an unlabelled note as the figures define them', () => {
  const labels = [0, 1, 2].map((onset) => ({ onset, offset: onset + 0.5, pitch: 33 }));
  const notes = [
    labels[0],
    { ...labels[1], offset: 1.2 },
    { ...labels[2], pitch: 45, doubtful: true },
    { onset: 4, offset: 5, pitch: 33 },
  ];
  const figuresFor = (kind) => takeFigures([{ name: 'line', kind, labels, notes }]);
  expect(figuresFor('notes')).toMatchObject({ F: 400 / 7, Foff: 200 / 7, found: 4, flagged: 50 });
  expect(figuresFor('sure')).toMatchObject({ F: 400 / 6, flagged: 100 });
});

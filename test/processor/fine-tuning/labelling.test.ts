import { expect, it } from 'vitest';
import { defaultSettings } from '../../../music/parameters';
import { labelSound } from '../../../processor/fine-tuning/labelling';
import { takeFrom } from '../../../processor/take/take';
import { completed } from '../../../util/work';
import { pitchesOf, render, RIFF } from '../../support/signals';

const take = takeFrom([render(RIFF, { rate: 12_000 })], 12_000);
const played = RIFF.map(({ at, length, pitch }) => ({ onset: at, offset: at + length, pitch, velocity: 90 }));
const labelled = (checked) => pitchesOf(completed(labelSound(take, defaultSettings(), checked)).notes);

it('believes the correction of a note', () =>
  expect(labelled(played.with(2, { ...played[2], pitch: 33 }))).toEqual([33, 33, 33, 43, 40, 28]));

it('learns nothing from a note that is still doubtful, slurred or slid into', () => {
  const marks = [{}, { doubtful: true }, {}, { technique: 'pull' }, {}, { slideIn: 'down' }];
  expect(labelled(played.map((note, i) => ({ ...note, ...marks[i] })))).toEqual([33, 45, 40]);
});

it('goes by the sound if the take has been edited into another line', () =>
  expect(labelled(played.map((note) => ({ ...note, pitch: note.pitch + 7 })))).toEqual(pitchesOf(RIFF)));

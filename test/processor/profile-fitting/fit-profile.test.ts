import { expect, it } from 'vitest';
import { readProfile, writeProfile } from '../../../music/profile';
import { fitProfile } from '../../../processor/profile-fitting/fit-profile';
import { takeFrom } from '../../../processor/take/take';
import { transcribe } from '../../../processor/take/transcribe';
import { fMeasure } from '../../../tools/corpus/take-score';
import { range } from '../../../util/arrays';
import { renderPartials } from '../../support/signals';

/** A bar whose overtones are far from harmonic, and would pass for other notes. */
const CHIME = [
  [1, 1],
  [2.76, 0.8],
  [5.4, 0.5],
];
const play = (chords) => {
  const notes = chords.flatMap((chord, i) =>
    [chord].flat().map((pitch) => ({ at: 0.2 + 0.5 * i, onset: 0.2 + 0.5 * i, pitch, length: 0.45 })),
  );
  return { notes, take: takeFrom([renderPartials(notes, CHIME, { decay: 4 })], 12_000) };
};

it('learns an instrument from its scale, and then gets the chords right that it mostly missed', async () => {
  const instrument = readProfile(
    Buffer.from(writeProfile(await fitProfile(play(range(48, 67)).take, { from: 'C3', name: 'Chime' }))),
  );
  expect(instrument).toMatchObject({ name: 'Chime', lowest: 48, highest: 67 });
  const { notes, take } = play([[48, 55], [50, 57, 65], 52, [53, 60], [49, 56], 54, [51, 58, 62], [48, 64]]);
  const [before, after] = await Promise.all(
    [{ ...instrument, learned: undefined }, instrument].map(async (each) =>
      fMeasure(notes, (await transcribe(take, { instrument: each, polyphonic: true })).notes),
    ),
  );
  expect(before).toBeLessThan(50);
  expect(after).toBe(100);
});

it.each([
  ['begins on another note', range(52, 63), 'note 1, at 0.2 s, should be C3 and sounds like E3'],
  ['skips a note', [48, 49, 50, 51, 52, 53, 54, 56, 57, 58], 'should be G3 and sounds like A♭3'],
  ['is a major scale', [48, 50, 52, 53, 55, 57, 59, 60], 'should be C♯3 and sounds like D3'],
  ['goes down', range(48, 60).reverse(), 'should be C3'],
  ['is too short', [48, 49, 50], 'it has 3 notes'],
])('says so if the recording %s', (_, pitches, message) =>
  expect(fitProfile(play(pitches).take, { from: 'C3' })).rejects.toThrow(message),
);

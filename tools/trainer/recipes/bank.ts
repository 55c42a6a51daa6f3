// The network bank.
import { BANK_PLAN } from '../../../processor/networks/bank/shape';
import { SEGMENT_FRAMES } from '../bank/examples';
import { type Recipe, whole } from '../recipe';

export const BANK_RECIPE: Recipe<null> = {
  shape: BANK_PLAN.shape,
  splits: {
    training: [
      ...whole('notes', 'flatwound-finger hollowbody jazz-finger six-finger six-flat-pick six-muted-pick six-round'),
      ...whole('hard-notes', 'jazz-staccato upright'),
    ],
    validation: [
      ...whole('melodies', 'guitar-chromatic piano-chromatic violin-chromatic'),
      ...whole('polyphony', 'guitar-chords'),
    ],
    report: [
      ...whole('melodies', 'guitar-tune piano-tune piano-twinkle piano-yankee violin-tune'),
      ...whole('polyphony', 'piano-chords piano-fugue-subject-entries'),
      ...whole('performed', 'guitarset-solo'),
    ],
  },
  seed: 1,
  streams: 24,
  segmentFrames: SEGMENT_FRAMES,
  averagedUpdates: 300,
  stages: [
    { updates: 2100, rates: [0.02, 0.02], shares: null },
    { updates: 4900, rates: [0.02, 0], shares: null },
    { updates: 1320, rates: [0.009, 0.009], shares: null },
    { updates: 3080, rates: [0.009, 0], shares: null },
  ],
};

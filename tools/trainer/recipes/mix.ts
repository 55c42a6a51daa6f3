// The look-ahead network for a bass within a song.
import { LOOK_AHEAD_INTERFACE } from '../../../processor/networks/look-ahead/shape';
import type { MixShares } from '../look-ahead/scenes';
import { type Recipe, whole } from '../recipe';
import { LOOK_AHEAD_NEIGHBOURS } from './solo';
import { BAND_SPLITS, SONGS } from './splits';

const SHARES: MixShares = {
  noBass: 0.05,
  recordedBand: 0.35,
  real: 0.15,
  synth: 0.06,
  modal: 0.24,
  restrung: 0.12,
  soundfont: 0.08,
  modelled: 0.03,
  low: 0.8,
  driving: 0.35,
  slapped: 0.05,
  dark: 0.1,
  slow: 0.2,
  steady: 0.9,
  resting: 0.25,
  sliding: 0.3,
  slidingIn: 0.05,
  seamless: 0.35,
  tremolo: 0.03,
  bends: 0.03,
  doubleStops: 0.02,
  harmonics: 0.1,
  careless: 0.7,
  upright: 0.06,
  limited: 0.35,
  driven: 0.3,
  fuzz: 0.03,
  cabinet: 0.25,
  chorus: 0.04,
  room: 0.06,
  hall: 0,
};

/** Long notes and rests are where the band is taken for the bass. */
const SPARSER_SHARES: MixShares = { ...SHARES, low: 0.7, slow: 0.35, resting: 0.35, recordedBand: 0.3 };

/** A bass line also climbs into the guitars' register. */
const HIGHER_SHARES: MixShares = { ...SHARES, low: 0.45, real: 0.3, slow: 0.3, recordedBand: 0.45 };

export const MIX_RECIPE: Recipe<MixShares> = {
  shape: {
    ...LOOK_AHEAD_INTERFACE,
    hidden: 96,
    recurrent: 48,
    neighbours: LOOK_AHEAD_NEIGHBOURS,
    neighbourUnits: 12,
  },
  splits: { ...BAND_SPLITS, report: whole('mixes', SONGS) },
  seed: 1,
  streams: 24,
  segmentFrames: 64,
  averagedUpdates: 300,
  stages: [
    { updates: 3000, rates: [0.012, 0.012], shares: SHARES },
    { updates: 3500, rates: [0.012, 0], shares: SHARES },
    { updates: 3000, rates: [0.008, 0.008], shares: SPARSER_SHARES },
    { updates: 5000, rates: [0.008, 0], shares: SPARSER_SHARES },
    { updates: 2200, rates: [0.004, 0], shares: HIGHER_SHARES },
  ],
};

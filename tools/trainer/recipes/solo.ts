// The look-ahead network for a bass alone.
import { LOOK_AHEAD_INTERFACE } from '../../../processor/networks/look-ahead/shape';
import type { SoloShares } from '../look-ahead/scenes';
import type { Recipe } from '../recipe';
import { BAND_SPLITS } from './splits';

/** The pitches that share a pitch's partials or its period, and those that a slur or a slide comes from. */
export const LOOK_AHEAD_NEIGHBOURS = [-19, -12, -2, -1, 1, 2, 7, 12];

export const SOLO_SHARES: SoloShares = {
  idle: 0.02,
  noises: 0.06,
  leak: 0.2,
  click: 0.06,
  fade: 0.05,
  recordedBand: 0.4,
  real: 0.1,
  synth: 0.08,
  modal: 0.22,
  restrung: 0.14,
  soundfont: 0.1,
  modelled: 0.04,
  low: 0.3,
  driving: 0.15,
  slapped: 0.07,
  dark: 0.1,
  slow: 0.12,
  steady: 0.4,
  resting: 0.25,
  sliding: 0.5,
  slidingIn: 0.2,
  seamless: 0.3,
  tremolo: 0.08,
  bends: 0.1,
  doubleStops: 0.08,
  harmonics: 0.25,
  careless: 0.9,
  upright: 0.08,
  limited: 0.28,
  driven: 0.3,
  fuzz: 0.1,
  cabinet: 0.2,
  chorus: 0.1,
  room: 0.12,
  hall: 0.08,
};

export const SOLO_RECIPE: Recipe<SoloShares> = {
  shape: {
    ...LOOK_AHEAD_INTERFACE,
    hidden: 64,
    recurrent: 32,
    neighbours: LOOK_AHEAD_NEIGHBOURS,
    neighbourUnits: 8,
  },
  splits: BAND_SPLITS,
  seed: 1,
  streams: 24,
  segmentFrames: 64,
  averagedUpdates: 300,
  stages: [
    { updates: 6000, rates: [0.012, 0.012], shares: SOLO_SHARES },
    { updates: 4000, rates: [0.012, 0], shares: SOLO_SHARES },
    { updates: 5000, rates: [0.007, 0], shares: { ...SOLO_SHARES, fuzz: 0.2, hall: 0.14, tremolo: 0.16, slow: 0.18 } },
  ],
};

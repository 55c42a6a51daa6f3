// The live network.
import { LIVE_INTERFACE } from '../../../processor/networks/live/shape';
import type { LiveShares } from '../live/scene';
import type { Recipe } from '../recipe';
import { BASS_SPLITS } from './splits';

const SHARES: LiveShares = {
  idle: 0.03,
  cold: 0.22,
  real: 0.06,
  synth: 0.02,
  modal: 0.24,
  restrung: 0.14,
  soundfont: 0.1,
  modelled: 0.04,
  low: 0.4,
  driving: 0.15,
  slapped: 0.08,
  dark: 0.1,
  slow: 0.04,
  steady: 0.7,
  resting: 0.05,
  sliding: 0.3,
  slidingIn: 0.08,
  seamless: 0.3,
  tremolo: 0.04,
  bends: 0.02,
  doubleStops: 0.01,
  harmonics: 0.08,
  careless: 0.1,
  upright: 0.08,
  limited: 0.3,
  driven: 0.3,
  fuzz: 0.04,
  cabinet: 0.22,
  chorus: 0.08,
  room: 0.1,
  hall: 0.01,
};

const HARDER_SHARES: LiveShares = { ...SHARES, real: 0.08, chromatic: 0.25, doubleBass: 0.1, upright: 0.12 };

/** In most real playing a pitch is repeated, and a finger that lands on the string must not pass for the next pluck. */
const DRIVING_SHARES: LiveShares = {
  ...HARDER_SHARES,
  real: 0.15,
  low: 0.6,
  driving: 0.3,
  chromatic: 0.35,
  careless: 0.4,
  seamless: 0.2,
  tremolo: 0.07,
};

/** After that it expects a repeat too readily, so it goes on with lines that move, and with plainer basses. */
const CLOSING_SHARES: LiveShares = {
  ...SHARES,
  real: 0.15,
  low: 0.55,
  driving: 0.1,
  chromatic: 0.3,
  doubleBass: 0.06,
  modelled: 0.12,
  careless: 0.25,
  seamless: 0.2,
  idle: 0.04,
};

/** The mean of the stages before. It has fewer real excerpts, since their few notes are soon known by heart. */
const BALANCED_SHARES: LiveShares = {
  ...CLOSING_SHARES,
  real: 0.08,
  driving: 0.15,
  doubleBass: 0.09,
  modelled: 0.08,
  careless: 0.3,
  tremolo: 0.05,
  cold: 0.25,
};

export const LIVE_RECIPE: Recipe<LiveShares> = {
  shape: {
    ...LIVE_INTERFACE,
    hidden: 96,
    recurrent: 32,
    // The lags of twice, two thirds, half and a third of a period, and the semitones on either side.
    neighbours: [-12, -1, 1, 7, 12, 19],
    neighbourUnits: 8,
  },
  splits: BASS_SPLITS,
  seed: 1,
  streams: 32,
  segmentFrames: 64,
  averagedUpdates: 300,
  stages: [
    { updates: 9000, rates: [0.012, 0.012], shares: SHARES },
    { updates: 7000, rates: [0.012, 0], shares: SHARES },
    { updates: 9000, rates: [0.007, 0.007], shares: HARDER_SHARES },
    { updates: 9000, rates: [0.007, 0], shares: HARDER_SHARES },
    { updates: 3500, rates: [0.004, 0], shares: DRIVING_SHARES },
    { updates: 2500, rates: [0.003, 0], shares: CLOSING_SHARES },
    { updates: 30_000, rates: [0.005, 0.005], shares: BALANCED_SHARES },
    { updates: 8000, rates: [0.005, 0], shares: BALANCED_SHARES },
  ],
};

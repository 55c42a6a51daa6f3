// The look-ahead transcriber: a network, and then a list of passes. docs/figures.md has what each pass is worth.
import { stage } from '../../../util/work';
import { type LookAheadNetwork, soloNetwork } from '../../networks/look-ahead/inference';
import type { Method } from '../method';
import { type Passes, runPasses } from '../passes';
import { joinBends, markBendsAndVibrato } from './bends';
import { addDeadNotes } from './dead-notes';
import { type Decoding, startDecoding } from './decoding';
import { doubtOddNotes, dropSqueaks, dropUnsure, markDoubts } from './doubts';
import { joinFalseRepeats, joinFlams, joinTails } from './false-repeats';
import { holdThroughSlides, joinUnplucked, markLegato } from './legato';
import { poolOnsets } from './pooling';
import { dropAccompaniment, favourRegister } from './register';
import { dropBlips, favourOnsets, segment } from './segmentation';
import { findSlidesIn } from './slides-in';
import { measureCurves, measureVelocities, snapToAttacks } from './waveform';

export const SOLO_DECODING: Passes<Decoding> = {
  favourRegister,
  segment,
  dropBlips,
  findSlidesIn,
  joinUnplucked,
  markLegato,
  holdThroughSlides,
  markDoubts,
  dropSqueaks,
  joinFalseRepeats,
  joinTails,
  joinBends,
  snapToAttacks,
  measureCurves,
  markBendsAndVibrato,
  addDeadNotes,
};

/**
 * Under a band the waveform's attacks, periods and peaks are not the bass's, so only the network is believed.
 * Its slurs and slides there are more often wrong than right, so no technique is marked.
 */
export const MIX_DECODING: Passes<Decoding> = {
  favourRegister,
  poolOnsets,
  favourOnsets,
  segment,
  joinFlams,
  dropBlips,
  dropUnsure,
  markDoubts,
  doubtOddNotes,
  dropAccompaniment,
  measureVelocities,
};

/** The share of the work that the network takes. */
const NETWORK_SHARE = 0.95;

export function lookAheadMethod(network: LookAheadNetwork, passes: Passes<Decoding>): Method {
  return function* (samples, { settings }) {
    const posteriors = yield* stage(network(samples, settings.referencePitch), 0, NETWORK_SHARE);
    const decoding = runPasses(passes, startDecoding(samples, settings, posteriors));
    return [...(yield* stage(decoding, NETWORK_SHARE, 1)).notes];
  };
}

export const transcribeWithLookAhead = lookAheadMethod(soloNetwork, SOLO_DECODING);

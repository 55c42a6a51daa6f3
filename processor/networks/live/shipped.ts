import { planFor, type Weights } from '../weights';
import STORED from './bass.weights.json';
import { LIVE_INTERFACE } from './shape';

export const BASS_WEIGHTS: Weights = STORED;
export const BASS_PLAN = planFor(BASS_WEIGHTS, LIVE_INTERFACE);

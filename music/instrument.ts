// An instrument is data (Bruno and Nesi 2005): how to transcribe it, and how to write for it.
import { TUNINGS } from './tunings';
import type { Pitch, Seconds, Semitones } from './units';

/** How an instrument makes its sound, which tells the transcriber what an attack is like. */
export const FAMILIES = ['struck', 'plucked', 'bowed', 'other'] as const;
export type Family = (typeof FAMILIES)[number];

export const CLEFS = ['bass', 'treble', 'grand'] as const;

/** The methods that can transcribe a take. The first four also run live, in the order of the `estimator` parameter. */
export const ESTIMATOR_NAMES = [
  'hybrid',
  'montorio',
  'fonseca',
  'yin',
  'auditory',
  'gao',
  'felix',
  'bank',
  'lookahead',
] as const;
export type EstimatorName = (typeof ESTIMATOR_NAMES)[number];
export const POLYPHONIC_ESTIMATORS: readonly EstimatorName[] = ['bank', 'felix'];

/** Which of α, k and W change a method's notes. */
export const ESTIMATOR_SETTINGS: Record<EstimatorName, readonly ('alpha' | 'threshold' | 'window')[]> = {
  hybrid: ['alpha', 'threshold', 'window'],
  montorio: ['alpha', 'threshold'],
  fonseca: ['threshold', 'window'],
  yin: ['threshold'],
  auditory: [],
  gao: ['threshold'],
  felix: [],
  bank: [],
  lookahead: [],
};

export interface Instrument {
  readonly name: string;
  readonly family: Family;
  readonly lowest: Pitch;
  readonly highest: Pitch;
  /** What transcribes a single line of it, unless another is asked for. */
  readonly estimator: EstimatorName;
  /** The auditory model's weight for each partial, the fundamental first. */
  readonly harmonicWeights: readonly number[];
  /** For the auditory model: an onset's least slope, as a share of the mean level, and the wait before pitch is read. */
  readonly onsetThreshold: number;
  readonly onsetDelay: Seconds;
  /** For the auditory model: a note ends when it falls to this share of its peak. */
  readonly offsetThreshold: number;
  readonly clef: (typeof CLEFS)[number];
  /** From the written note to the sounding one. */
  readonly transposition: Semitones;
  /** The open strings of its tab, lowest first. With none, there is no tab. */
  readonly strings: readonly Pitch[];
  /** The most voices that its chords are split into. */
  readonly voices: number;
  /** General MIDI, counted from 0. */
  readonly program: number;
  /** What `learn` found out about its sound: the weights of the network bank's last stage, in thousandths. */
  readonly learned?: readonly number[];
}

/** The paper's 3000 samples at 44.1 kHz. Its weights and thresholds for guitar, piano and violin are kept too. */
const SHARED = {
  estimator: 'bank',
  onsetThreshold: 0.1,
  onsetDelay: 0.068,
  harmonicWeights: [1, 0.8, 0.4],
  transposition: 0,
  strings: [],
  voices: 2,
} as const;

export const INSTRUMENTS = {
  bass: {
    ...SHARED,
    name: 'Bass',
    family: 'plucked',
    lowest: 21,
    highest: 76,
    estimator: 'lookahead',
    harmonicWeights: [1, 0.9, 0.7, 0.4],
    onsetDelay: 0.03,
    offsetThreshold: 0.1,
    clef: 'bass',
    transposition: -12,
    strings: TUNINGS['4-string'].strings,
    program: 33,
  },
  guitar: {
    ...SHARED,
    name: 'Guitar',
    family: 'plucked',
    lowest: 38,
    highest: 88,
    offsetThreshold: 0.25,
    clef: 'treble',
    transposition: -12,
    strings: [40, 45, 50, 55, 59, 64],
    program: 24,
  },
  piano: {
    ...SHARED,
    name: 'Piano',
    family: 'struck',
    lowest: 21,
    highest: 108,
    offsetThreshold: 0.08,
    clef: 'grand',
    voices: 4,
    program: 0,
  },
  violin: {
    ...SHARED,
    name: 'Violin',
    family: 'bowed',
    lowest: 55,
    highest: 105,
    harmonicWeights: [0.8, 1, 0.6, 0.4],
    offsetThreshold: 0.15,
    clef: 'treble',
    program: 40,
  },
} as const satisfies Record<string, Instrument>;

export type InstrumentName = keyof typeof INSTRUMENTS;

export function isInstrumentName(name: string): name is InstrumentName {
  return Object.hasOwn(INSTRUMENTS, name);
}

/** The median of a bass line is no higher. */
export const BASS_REGISTER: Pitch = 52;

/** By its range, so that a profile of a bass counts too. */
export function isBass({ lowest, highest }: Instrument): boolean {
  return lowest < INSTRUMENTS.guitar.lowest && highest <= INSTRUMENTS.bass.highest;
}

export function instrumentOf(choice: InstrumentName | Instrument = 'bass'): Instrument {
  if (typeof choice !== 'string') return choice;
  if (isInstrumentName(choice)) return INSTRUMENTS[choice];
  throw new Error(`the instrument must be a profile or one of ${Object.keys(INSTRUMENTS).join(', ')}`);
}

/** The sizes of the learned stage: what it reads for each key, and its hidden units. */
export const LEARNED_INPUTS = 152;
export const LEARNED_UNITS = 16;

/** Weights that all keys share, and for each key the biases of its hidden units and of its two outputs. */
export function learnedWeightCount({ lowest, highest }: Pick<Instrument, 'lowest' | 'highest'>): number {
  return (LEARNED_INPUTS + 2) * LEARNED_UNITS + (highest - lowest + 1) * (LEARNED_UNITS + 2);
}

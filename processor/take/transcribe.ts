// A take in, notes out.
import {
  ESTIMATOR_NAMES,
  type EstimatorName,
  type Instrument,
  type InstrumentName,
  instrumentOf,
  POLYPHONIC_ESTIMATORS,
} from '../../music/instrument';
import { velocityOf } from '../../music/midi';
import { inOrder, type Note } from '../../music/note';
import { defaultSettings, PARAMETERS, type Settings } from '../../music/parameters';
import { isInRange } from '../../music/tunings';
import { type Decibels, type Hertz, type Seconds, toAmplitude, toDecibels } from '../../music/units';
import { Field } from '../../util/field';
import { rounded } from '../../util/math';
import { median, smallest } from '../../util/statistics';
import { clockTime, plural } from '../../util/text';
import { samplesIn } from '../dsp/analysis-rate';
import { FonsecaEstimator } from '../pitch/fonseca';
import { MontorioEstimator } from '../pitch/montorio';
import { YinEstimator } from '../pitch/yin';
import { transcribeWithBank } from './bank/bank';
import { liveMethod } from './live-methods';
import type { DetectedNote, Method, MethodOptions } from './method';
import { noiseThresholdOf } from './noise-floor';
import { transcribeWithAuditoryModel } from './papers/auditory';
import { transcribeAfterFelix } from './papers/felix';
import { transcribeAfterGao } from './papers/gao';
import { transcribeWithRefinement } from './refinement';
import { peakOf, type Take } from './take';
import { estimateReferencePitch } from './tuning';
import { type ProgressOptions, runWork } from './work';

/** The plugin's parameters that also apply to a take. */
const TAKE_SETTINGS = ['referencePitch', 'alpha', 'threshold', 'window', 'sensitivity', 'shortestNote'] as const;

/** `referencePitch` is estimated unless it is given. The other settings default to the plugin's. */
export interface TranscribeOptions extends ProgressOptions, Partial<Pick<Settings, (typeof TAKE_SETTINGS)[number]>> {
  readonly instrument?: InstrumentName | Instrument;
  /** The default is whatever measures best for the instrument. */
  readonly estimator?: EstimatorName;
  /** Transcribe chords. */
  readonly polyphonic?: boolean;
}

export interface Transcription {
  readonly notes: Note[];
  readonly referencePitch: Hertz;
  /** A sentence for each fault of the file, and each kind of sound that was left out. */
  readonly warnings?: readonly string[];
}

const METHODS: Record<EstimatorName, Method> = {
  hybrid: transcribeWithRefinement,
  montorio: liveMethod(() => new MontorioEstimator()),
  fonseca: liveMethod(() => new FonsecaEstimator()),
  yin: liveMethod(() => new YinEstimator()),
  auditory: transcribeWithAuditoryModel,
  gao: transcribeAfterGao,
  felix: transcribeAfterFelix,
  bank: transcribeWithBank,
};

const ATTACK: Seconds = 0.05;
const SHORTEST: Seconds = 0.01;
/** Even where there is no noise, a note must reach this level, once the take is normalised. */
const FAINTEST: Decibels = -54;

/** Checks the options, and throws for one that cannot be followed. */
export function resolveOptions(options: TranscribeOptions): MethodOptions & { estimator: EstimatorName } {
  const instrument = instrumentOf(options.instrument);
  const isPolyphonic = options.polyphonic ?? false;
  const estimator = new Field(options.estimator ?? (isPolyphonic ? 'bank' : instrument.estimator), 'estimator').oneOf(
    ESTIMATOR_NAMES,
  );
  if (isPolyphonic && !POLYPHONIC_ESTIMATORS.includes(estimator)) {
    throw new Error(
      `the estimator ${estimator} finds one note at a time: for chords use ${POLYPHONIC_ESTIMATORS.join(' or ')}`,
    );
  }
  const settings = defaultSettings();
  for (const id of TAKE_SETTINGS)
    settings[id] = new Field(options[id] ?? settings[id], id).number(PARAMETERS[id].min, PARAMETERS[id].max);
  return { instrument, isPolyphonic, estimator, settings };
}

function peakWithin(samples: Float32Array, { onset, offset }: DetectedNote, length: Seconds): number {
  return peakOf(samples, samplesIn(onset), samplesIn(Math.min(offset, onset + length)));
}

function withoutNoise(
  detected: readonly DetectedNote[],
  { samples }: Take,
): { kept: DetectedNote[]; warnings: string[] } {
  const peaks = detected.map((note) => peakWithin(samples, note, 4 * ATTACK));
  const threshold = Math.max(noiseThresholdOf(samples, median(peaks)), toAmplitude(FAINTEST));
  const noises = detected.filter((_, i) => peaks[i] < threshold).map(({ onset }) => onset);
  const [verb, first] = noises.length > 1 ? ['were', 'the first at'] : ['was', 'at'];
  return {
    kept: detected.filter((_, i) => peaks[i] >= threshold),
    warnings:
      noises.length > 0
        ? [
            `${plural(noises.length, 'sound')} ${verb} left out as hum or hiss, ${first} ${clockTime(Math.max(0, smallest(noises)))}`,
          ]
        : [],
  };
}

/** Gives each note a velocity, and lets none run into the next of a single line. */
function finishNotes(
  detected: readonly DetectedNote[],
  { samples, duration }: Take,
  { instrument, isPolyphonic, settings }: MethodOptions,
): Note[] {
  const attack = instrument.family === 'bowed' ? 4 * ATTACK : ATTACK;
  const notes = inOrder(
    detected.map((note): Note => ({
      onset: rounded(note.onset, 4),
      offset: rounded(Math.min(note.offset, duration), 4),
      pitch: note.pitch,
      velocity: note.velocity ?? velocityOf(toDecibels(peakWithin(samples, note, attack)), settings.sensitivity),
      ...(note.curve && { curve: note.curve }),
    })),
  );
  return notes
    .map((note, i) =>
      isPolyphonic ? note : { ...note, offset: Math.min(note.offset, notes[i + 1]?.onset ?? Infinity) },
    )
    .filter(({ onset, offset }) => offset - onset >= Math.max(SHORTEST, settings.shortestNote / 1000));
}

export async function transcribe(take: Take, options: TranscribeOptions = {}): Promise<Transcription> {
  const resolved = resolveOptions(options);
  const referencePitch = (resolved.settings.referencePitch =
    options.referencePitch ?? estimateReferencePitch(take.samples));
  const detected = await runWork(METHODS[resolved.estimator](take.samples, resolved), options);
  const playable = detected.filter(({ pitch }) => isInRange(pitch, resolved.instrument));
  const { kept, warnings } = withoutNoise(playable, take);
  return {
    notes: finishNotes(kept, take, resolved),
    referencePitch,
    warnings: [...(take.warnings ?? []), ...warnings],
  };
}

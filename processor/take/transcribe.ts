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
import { type Decibels, type Hertz, type Seconds, toAmplitude, toDecibels } from '../../music/units';
import { Field } from '../../util/field';
import { rounded } from '../../util/math';
import { quantile } from '../../util/statistics';
import { samplesIn } from '../dsp/analysis-rate';
import { FonsecaEstimator } from '../pitch/fonseca';
import { MontorioEstimator } from '../pitch/montorio';
import { YinEstimator } from '../pitch/yin';
import { transcribeWithBank } from './bank/bank';
import { liveMethod } from './live-methods';
import type { DetectedNote, Method, MethodOptions } from './method';
import { transcribeWithAuditoryModel } from './papers/auditory';
import { transcribeAfterFelix } from './papers/felix';
import { transcribeAfterGao } from './papers/gao';
import { transcribeWithRefinement } from './refinement';
import { peakOf, peaksOf, type Take } from './take';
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
/** The noise floor is this quantile of the recording's peaks, and at most a loud hum. A note must be twice that. */
const QUIETEST_SHARE = 0.03;
const LOUDEST_HUM: Decibels = -38;
/** A note must also reach this level, once the take is normalised. */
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

/** Keeps the notes that are in range and above the noise, and lets none run into the next of a single line. */
function filterNotes(
  detected: readonly DetectedNote[],
  { samples, duration, gain }: Take,
  { instrument, isPolyphonic, settings }: MethodOptions,
): Note[] {
  const noise = Math.min(
    quantile(peaksOf(samples, samplesIn(ATTACK)), QUIETEST_SHARE),
    gain * toAmplitude(LOUDEST_HUM),
  );
  const notes = inOrder(
    detected.flatMap(({ onset, offset, pitch, velocity, curve }): Note[] => {
      const peakWithin = (length: Seconds): number =>
        peakOf(samples, samplesIn(onset), samplesIn(Math.min(offset, onset + length)));
      if (
        pitch < instrument.lowest ||
        pitch > instrument.highest ||
        peakWithin(4 * ATTACK) < Math.max(2 * noise, toAmplitude(FAINTEST))
      )
        return [];
      const strength =
        velocity ??
        velocityOf(toDecibels(peakWithin(instrument.family === 'bowed' ? 4 * ATTACK : ATTACK)), settings.sensitivity);
      return [
        {
          onset: rounded(onset, 4),
          offset: rounded(Math.min(offset, duration), 4),
          pitch,
          velocity: strength,
          ...(curve && { curve }),
        },
      ];
    }),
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
  return { notes: filterNotes(detected, take, resolved), referencePitch };
}

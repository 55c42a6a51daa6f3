// A take in, notes out.
import {
  ESTIMATOR_NAMES,
  type EstimatorName,
  type Instrument,
  type InstrumentName,
  instrumentOf,
  isBass,
  POLYPHONIC_ESTIMATORS,
} from '../../music/instrument';
import { velocityOf } from '../../music/midi';
import { inOrder, type Note } from '../../music/note';
import { defaultSettings, PARAMETERS, type Settings } from '../../music/parameters';
import { marksOf } from '../../music/techniques';
import { type Hertz, type Seconds, toDecibels } from '../../music/units';
import { Field } from '../../util/field';
import { rounded } from '../../util/math';
import { type ProgressOptions, runWork, stage, type Work } from '../../util/work';
import { FonsecaEstimator } from '../live/estimators/fonseca';
import { MontorioEstimator } from '../live/estimators/montorio';
import { YinEstimator } from '../live/estimators/yin';
import { loadMixNetwork } from '../networks/look-ahead/inference';
import { transcribeWithBank } from './bank/bank';
import {
  CHORD_FINISHING,
  type Finishing,
  LINE_FINISHING,
  MIX_FINISHING,
  SOLO_FINISHING,
  type Transcription,
  withTuningCheck,
} from './finishing';
import { liveMethod } from './live-methods';
import { lookAheadMethod, MIX_DECODING, transcribeWithLookAhead } from './look-ahead/look-ahead';
import type { DetectedNote, Method, MethodOptions } from './method';
import { transcribeWithAuditoryModel } from './papers/auditory';
import { transcribeAfterFelix } from './papers/felix';
import { transcribeAfterGao } from './papers/gao';
import { type Passes, runPasses } from './passes';
import { transcribeWithRefinement } from './refinement';
import { peakWithin } from './stray-sounds';
import type { Take } from './take';
import { estimateReferencePitch } from './tuning';

/** The plugin's parameters that also apply to a take. */
const TAKE_SETTINGS = ['referencePitch', 'alpha', 'threshold', 'window', 'sensitivity', 'shortestNote'] as const;

/** `referencePitch` is estimated unless it is given. The other settings default to the plugin's. */
export interface TranscribeOptions extends ProgressOptions, Partial<Pick<Settings, (typeof TAKE_SETTINGS)[number]>> {
  readonly instrument?: InstrumentName | Instrument;
  /** The default is whatever measures best for the instrument. */
  readonly estimator?: EstimatorName;
  /** Transcribe chords. */
  readonly polyphonic?: boolean;
  /** The recording is a whole song, in which the bass is to be found. */
  readonly mix?: boolean;
}

/** A method, and what is done with its notes. */
export interface Pipeline {
  readonly method: Method;
  readonly finishing: Passes<Finishing>;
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
  lookahead: transcribeWithLookAhead,
};

/** A note's velocity comes from the peak of this much of it. A bow takes four times as long. */
const ATTACK: Seconds = 0.05;
/** The share of the work that the method takes. */
const METHOD_SHARE = 0.99;

/** Checks the options, and throws for one that cannot be followed. */
export function resolveOptions(options: TranscribeOptions): MethodOptions & { estimator: EstimatorName } {
  const instrument = instrumentOf(options.instrument);
  const isPolyphonic = options.polyphonic ?? false;
  const usual = options.mix ? 'lookahead' : isPolyphonic ? 'bank' : instrument.estimator;
  const estimator = new Field(options.estimator ?? usual, 'estimator').oneOf(ESTIMATOR_NAMES);
  if (options.mix && (isPolyphonic || estimator !== 'lookahead' || !isBass(instrument)))
    throw new Error('in a mix only the line of a bass can be found: leave out polyphonic, estimator and instrument');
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

async function pipelineFor(options: TranscribeOptions): Promise<Pipeline> {
  if (options.mix) return { method: lookAheadMethod(await loadMixNetwork(), MIX_DECODING), finishing: MIX_FINISHING };
  const { estimator, instrument, isPolyphonic } = resolveOptions(options);
  const finishing = isPolyphonic ? CHORD_FINISHING : isBass(instrument) ? SOLO_FINISHING : LINE_FINISHING;
  return { method: METHODS[estimator], finishing: estimator === 'lookahead' ? withTuningCheck(finishing) : finishing };
}

function noteOf(detected: DetectedNote, { samples, duration }: Take, { instrument, settings }: MethodOptions): Note {
  const attack = instrument.family === 'bowed' ? 4 * ATTACK : ATTACK;
  return {
    onset: rounded(detected.onset, 4),
    offset: rounded(Math.min(detected.offset, duration), 4),
    pitch: detected.pitch,
    velocity: detected.velocity ?? velocityOf(toDecibels(peakWithin(samples, detected, attack)), settings.sensitivity),
    ...(detected.curve && { curve: detected.curve }),
    ...marksOf(detected),
  };
}

export function* runPipeline(
  { method, finishing }: Pipeline,
  take: Take,
  given: TranscribeOptions,
): Work<Transcription> {
  const { samples } = take;
  const options = resolveOptions(given);
  function* detectWith(referencePitch: Hertz): Work<Note[]> {
    const detected = yield* method(samples, { ...options, settings: { ...options.settings, referencePitch } });
    return inOrder(detected.map((note) => noteOf(note, take, options)));
  }
  const tuning = given.referencePitch ?? estimateReferencePitch(samples);
  const found: Finishing = {
    samples,
    options,
    notes: yield* stage(detectWith(tuning), 0, METHOD_SHARE),
    referencePitch: tuning,
    warnings: take.warnings ?? [],
    detectWith: given.referencePitch === undefined ? detectWith : undefined,
  };
  const finished = yield* stage(runPasses(finishing, found), METHOD_SHARE, 1);
  const { notes, drumHits, soundsLikeMix, referencePitch, warnings } = finished;
  return { notes, ...(drumHits && { drumHits }), ...(soundsLikeMix && { soundsLikeMix }), referencePitch, warnings };
}

export async function transcribe(take: Take, options: TranscribeOptions = {}): Promise<Transcription> {
  return runWork(runPipeline(await pipelineFor(options), take, options), options);
}

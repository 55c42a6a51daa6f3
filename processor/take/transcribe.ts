// A take in, notes out.
import { deadNotesApart } from '../../music/dead-notes';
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
import { isInRange } from '../../music/tunings';
import { type Hertz, type Seconds, toDecibels } from '../../music/units';
import { Field } from '../../util/field';
import { rounded } from '../../util/math';
import { type ProgressOptions, runWork, stage, type Work } from '../../util/work';
import { FonsecaEstimator } from '../live/estimators/fonseca';
import { MontorioEstimator } from '../live/estimators/montorio';
import { YinEstimator } from '../live/estimators/yin';
import { transcribeWithBank } from './bank/bank';
import { findDrumHits } from './drum-hits';
import { liveMethod } from './live-methods';
import { loadMixMethod, transcribeWithLookAhead } from './look-ahead/look-ahead';
import type { DetectedNote, Method, MethodOptions } from './method';
import { soundsLikeMix } from './mix-detection';
import { transcribeWithAuditoryModel } from './papers/auditory';
import { transcribeAfterFelix } from './papers/felix';
import { transcribeAfterGao } from './papers/gao';
import { transcribeWithRefinement } from './refinement';
import { peakWithin, withoutStraySounds } from './stray-sounds';
import type { Take } from './take';
import { estimateReferencePitch, retuned } from './tuning';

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

export interface Transcription {
  readonly notes: Note[];
  /** Plucks of a muted string, if there are any. */
  readonly deadNotes?: Note[];
  /** In a mix, when the drums are struck: evidence of the tempo for `arrange`. */
  readonly drumHits?: Seconds[];
  /** It was taken for a lone bass, but sounds like a whole song, for which there is `mix`. */
  readonly soundsLikeMix?: boolean;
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
  lookahead: transcribeWithLookAhead,
};

const ATTACK: Seconds = 0.05;
const SHORTEST: Seconds = 0.01;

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

/** Gives each note a velocity, lets none run into the next of a single line, and slurs none from one that was left out. */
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
      ...marksOf(note),
    })),
  );
  return notes
    .map((note, i) =>
      isPolyphonic ? note : { ...note, offset: Math.min(note.offset, notes[i + 1]?.onset ?? Infinity) },
    )
    .filter(({ onset, offset }) => offset - onset >= Math.max(SHORTEST, settings.shortestNote / 1000))
    .map(({ technique, ...note }, i, kept) =>
      technique && note.onset - kept[i - 1]?.offset < SHORTEST ? { ...note, technique } : note,
    );
}

/** Fast repeats have no clear partials to estimate the tuning from, so it is checked against the notes' own periods. */
function* detectInTune(method: Method, samples: Float32Array, options: MethodOptions): Work<DetectedNote[]> {
  const { settings } = options;
  const detected = yield* method(samples, options);
  const corrected = retuned(settings.referencePitch, detected);
  if (corrected === settings.referencePitch) return detected;
  settings.referencePitch = corrected;
  return yield* stage(method(samples, options), 1, 1);
}

export async function transcribe(take: Take, options: TranscribeOptions = {}): Promise<Transcription> {
  const { samples } = take;
  const resolved = resolveOptions(options);
  const { instrument, estimator, isPolyphonic, settings } = resolved;
  settings.referencePitch = options.referencePitch ?? estimateReferencePitch(samples);
  const method = options.mix ? await loadMixMethod() : METHODS[estimator];
  const checksTuning = estimator === 'lookahead' && options.referencePitch === undefined;
  const detected = await runWork(
    checksTuning ? detectInTune(method, samples, resolved) : method(samples, resolved),
    options,
  );
  const playable = detected.filter(({ pitch }) => isInRange(pitch, instrument));
  const isLoneBass = !options.mix && !isPolyphonic && isBass(instrument);
  // A song's quietest sound is not its noise.
  const { kept, warnings } = options.mix
    ? { kept: playable, warnings: [] }
    : withoutStraySounds(playable, samples, isLoneBass);
  const played = deadNotesApart(finishNotes(kept, take, resolved));
  return {
    ...played,
    ...(options.mix && { drumHits: findDrumHits(samples) }),
    ...(isLoneBass && soundsLikeMix(samples, played.notes) && { soundsLikeMix: true }),
    referencePitch: settings.referencePitch,
    warnings: [...(take.warnings ?? []), ...warnings],
  };
}

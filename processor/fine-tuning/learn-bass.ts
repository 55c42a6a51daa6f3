// Tunes the live network to one player's bass. docs/learn-my-bass.md describes the method.
import {
  bassNameOf,
  LEARNED_BASS_VERSION,
  type LearnedBass,
  LEARNING_SECONDS,
  type TrackingFigures,
} from '../../music/learned-bass';
import type { Note } from '../../music/note';
import { defaultSettings, PARAMETERS, type Settings } from '../../music/parameters';
import { type Hertz, type Seconds, toAmplitude } from '../../music/units';
import { Field } from '../../util/field';
import { plural } from '../../util/text';
import { type ProgressOptions, runWork, stage, type Work } from '../../util/work';
import { ANALYSIS_RATE } from '../dsp/analysis-rate';
import { peakOf } from '../dsp/peaks';
import { isNote, type Scene, unknownLabel } from '../loss-and-targets/scene';
import { labelSureNotes } from '../loss-and-targets/sure-notes';
import { isTrackable } from '../networks/live/shape';
import type { Take } from '../take/take';
import { type Check, check } from './check';
import { keepExamples, playingOf } from './examples';
import { fineTune } from './fine-tuning';
import type { LabelledSound } from './labelled-sound';
import { labelSound } from './labelling';
import { changesTo, weightsWith } from './weight-changes';

export interface LearnBassOptions extends ProgressOptions {
  readonly name?: string;
  /** The frequency of A4 that the tracker is set to. */
  readonly referencePitch?: Hertz;
  /** The bass that is in use, which the new one must beat. Otherwise that is the network that ships. */
  readonly previous?: LearnedBass;
  /** The take's notes, if they have been corrected. Otherwise it is transcribed. */
  readonly notes?: readonly Note[];
}

export interface BassLearning {
  /** Missing if it did no better on the notes that were held back. */
  readonly bass?: LearnedBass;
  readonly before: TrackingFigures;
  readonly after: TrackingFigures;
}

const FEWEST_NOTES = 12;
/** Of every twelve notes, the last three are held back. */
const isHeldBack = (index: number): boolean => index % 12 >= 9;
/** The updates are in proportion to the notes, since a few notes are soon overfitted. The limit takes half a minute. */
const UPDATES = { forEachNote: 5, most: 160 };
const ONSET_TOLERANCE: Seconds = 0.003;

function figuresOf({ right, extra, delay }: Check): TrackingFigures {
  return { right, extra, delay };
}

function taughtPart({ sound, notes }: LabelledSound): Scene {
  let index = 0;
  const labels = labelSureNotes(notes, sound.length / ANALYSIS_RATE, ONSET_TOLERANCE).map((label) =>
    isNote(label) && isHeldBack(index++) ? { ...unknownLabel(label.onset, Infinity), isHeldBack: true } : label,
  );
  return { sound, labels, earlier: [] };
}

type Trial = Pick<LearnedBass, 'network' | 'before' | 'after'> & { readonly isBetter: boolean };

function* tryLearning(playing: LabelledSound, previous: Int16Array | undefined, settings: Settings): Work<Trial> {
  const heldBack = { ...playing, notes: playing.notes.filter((_, i) => isHeldBack(i)) };
  const updates = Math.min(UPDATES.most, UPDATES.forEachNote * playing.notes.length);
  const before = yield* stage(check(heldBack, previous, settings), 0, 0.05);
  const network = changesTo(yield* stage(fineTune(taughtPart(playing), settings, updates), 0.05, 0.95));
  const after = yield* stage(check(heldBack, weightsWith(network), settings), 0.95, 1);
  return {
    network,
    before: figuresOf(before),
    after: figuresOf(after),
    isBetter: after.cost < before.cost,
  };
}

/** Checks the options, and throws for one that cannot be followed. */
export function learningSettings({ referencePitch = PARAMETERS.referencePitch.initial }: LearnBassOptions): Settings {
  const { min, max } = PARAMETERS.referencePitch;
  return { ...defaultSettings(), referencePitch: new Field(referencePitch, 'referencePitch').number(min, max) };
}

function* learnFrom(take: Take, options: LearnBassOptions): Work<BassLearning> {
  const settings = learningSettings(options);
  if (peakOf(take.samples, 0, take.samples.length) / take.gain < toAmplitude(settings.gate))
    throw new Error('it is silent');
  const playing = yield* stage(labelSound(take, settings, options.notes), 0, 0.05);
  if (playing.notes.length < FEWEST_NOTES) {
    const found = playing.notes.length > 0 ? `only ${plural(playing.notes.length, 'clear note')}` : 'no clear notes';
    throw new Error(
      `it has ${found}, and ${FEWEST_NOTES} are needed: play single notes for ${LEARNING_SECONDS} seconds`,
    );
  }
  const previous = options.previous && weightsWith(options.previous.network);
  const { network, before, after, isBetter } = yield* stage(tryLearning(playing, previous, settings), 0.05, 1);
  if (!isBetter) return { before, after };
  const name = bassNameOf(options.name ?? '');
  const examples = keepExamples(playing);
  return { bass: { version: LEARNED_BASS_VERSION, name, isOn: true, network, examples, before, after }, before, after };
}

export function learnBass(take: Take, options: LearnBassOptions = {}): Promise<BassLearning> {
  return runWork(learnFrom(take, options), options);
}

/** Learns a bass again from the attacks that it has kept, for the network that now ships. If that is no help, it changes nothing. */
export async function relearnBass(bass: LearnedBass, options: LearnBassOptions = {}): Promise<LearnedBass> {
  const { sound, notes } = playingOf(bass.examples);
  const usable = notes.filter(({ pitch }) => isTrackable(pitch));
  if (usable.length < FEWEST_NOTES) throw new Error('it has kept too few notes');
  const work = tryLearning({ sound, notes: usable }, undefined, learningSettings(options));
  const { network, before, after, isBetter } = await runWork(work, options);
  return isBetter ? { ...bass, network, before, after } : { ...bass, network: changesTo(), before, after: before };
}

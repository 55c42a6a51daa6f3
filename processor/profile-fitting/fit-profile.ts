// The training mode of Bruno and Nesi (2005): a profile for a new instrument, from one chromatic scale.
import {
  FAMILIES,
  type Family,
  type Instrument,
  INSTRUMENTS,
  LEARNED_INPUTS,
  LEARNED_UNITS,
  learnedWeightCount,
} from '../../music/instrument';
import { parsePitch, pitchName } from '../../music/pitch';
import type { Hertz, Pitch, Seconds } from '../../music/units';
import { range } from '../../util/arrays';
import { Field } from '../../util/field';
import { rounded, sigmoid } from '../../util/math';
import { Random } from '../../util/random';
import { median } from '../../util/statistics';
import { type ProgressOptions, runWork, stage, type Work } from '../../util/work';
import { samplesIn } from '../dsp/analysis-rate';
import { peakOf } from '../dsp/peaks';
import { frameCountOf, runBank } from '../networks/bank/inference';
import { LearnedStage } from '../networks/bank/learned-stage';
import { BANK_PLAN, KEY_COUNT, LOWEST_KEY, ONSET, SOUNDING } from '../networks/bank/shape';
import { logitGradient, targetsOf } from '../networks/bank/targets';
import type { Take } from '../take/take';
import { estimateReferencePitch } from '../take/tuning';
import { mixPattern } from './patterns';
import { cutScale, type ScaleNote } from './scale';

export interface LearnOptions extends ProgressOptions {
  /** The first and lowest note of the scale: a name such as `'E2'`, or a MIDI number. */
  readonly from: string | Pitch;
  readonly name?: string;
  /** The default is `plucked` for a sound that dies away, and `other` for one that does not. */
  readonly family?: Family;
}

interface Example {
  readonly inputs: Float32Array;
  readonly key: number;
  readonly logits: Float32Array;
  readonly targets: Float32Array;
  /** How many examples it stands for. */
  readonly weight: number;
}

/** The patterns and the updates grow with the scale, up to three octaves. */
const NOTES_PER_PATTERN = 2;
const MOST_PATTERNS = 18;
const PATTERN_LENGTH: Seconds = 10;
/** Of the frames that the bank already has right, one in so many is kept. */
const EASY_SUBSAMPLING = 12;
const EPOCHS = 8;
const MOST_UPDATES = 1_500_000;
const LEARNING_RATE = 0.004;

function* gatherExamples(
  scale: readonly ScaleNote[],
  family: Family,
  reference: Hertz,
  random: Random,
): Work<Example[]> {
  const examples: Example[] = [];
  const patterns = Math.min(MOST_PATTERNS, Math.ceil(scale.length / NOTES_PER_PATTERN));
  for (let index = 0; index < patterns; index++) {
    const isPolyphonic = index % 2 === 1;
    const { sound, notes } = mixPattern(scale, PATTERN_LENGTH, isPolyphonic, random);
    const allTargets = targetsOf(notes, frameCountOf(sound));
    const keep = (frame: number, activations: Float32Array): void => {
      scale.forEach(({ pitch }, key) => {
        const row = (pitch - LOWEST_KEY) * BANK_PLAN.stride;
        if (LearnedStage.isNegligible(activations, row)) return;
        const [output, target] = [BANK_PLAN.pitchOutputs + row, 2 * (frame * KEY_COUNT + pitch - LOWEST_KEY)];
        const isEasy = allTargets[target + ONSET] === 0 && activations[output + ONSET] < -4;
        if (isEasy && !random.chance(1 / EASY_SUBSAMPLING)) return;
        const inputs = new Float32Array(LEARNED_INPUTS);
        LearnedStage.readInputs(activations, row, inputs);
        examples.push({
          inputs,
          key,
          logits: activations.slice(output, output + 2),
          targets: allTargets.slice(target, target + 2),
          weight: isEasy ? EASY_SUBSAMPLING / 3 : 1,
        });
      });
    };
    yield* stage(runBank(sound, { family, isPolyphonic, reference }, keep), index / patterns, (index + 1) / patterns);
  }
  return examples;
}

/** Stochastic gradient descent, from a stage that corrects nothing. */
function* fitStage(examples: readonly Example[], weightCount: number, random: Random): Work<Float32Array> {
  const weights = new Float32Array(weightCount).map((_, i) =>
    i < LEARNED_INPUTS * LEARNED_UNITS ? random.bell(0.05) : 0,
  );
  const network = new LearnedStage(weights);
  const steps = new Float32Array(2);
  const updates = Math.min(MOST_UPDATES, EPOCHS * examples.length);
  for (let update = 0; update < updates; update++) {
    const { inputs, key, logits, targets, weight } = random.pick(examples);
    network.forward(inputs, key);
    for (let output = ONSET; output <= SOUNDING; output++) {
      const gradient = logitGradient(output, sigmoid(logits[output] + network.corrections[output]), targets[output]);
      steps[output] = LEARNING_RATE * (1 - update / updates) * weight * gradient;
    }
    network.descend(inputs, key, steps);
    if (update % 1000 === 0) yield update / updates;
  }
  return weights;
}

function describe(scale: readonly ScaleNote[], { name = 'Instrument', family }: LearnOptions): Instrument {
  const [lowest, highest] = [scale[0].pitch, scale[scale.length - 1].pitch];
  const sustain = median(
    scale.map(({ sound }) => peakOf(sound, Math.min(samplesIn(0.25), 0.7 * sound.length), sound.length)),
  );
  const partials = range(0, 3).map((i) => median(scale.map((note) => note.partials[i])));
  return {
    ...INSTRUMENTS.piano,
    name,
    family: family ?? (sustain < 0.7 ? 'plucked' : 'other'),
    lowest,
    highest,
    harmonicWeights: partials.map((amplitude) => rounded(amplitude / Math.max(...partials, 1e-9), 2)),
    clef: lowest >= 50 ? 'treble' : highest <= 67 ? 'bass' : 'grand',
  };
}

/** Checks the options, and returns the scale's first note. */
export function firstNoteOf({ from, family }: LearnOptions): Pitch {
  const pitch = parsePitch(String(from));
  const { lowest, highest } = INSTRUMENTS.piano;
  if (pitch < lowest || pitch > highest)
    throw new Error(`a scale must begin between ${pitchName(lowest)} and ${pitchName(highest)}`);
  if (family !== undefined) new Field(family, 'family').oneOf(FAMILIES);
  return pitch;
}

function* learnFrom(samples: Float32Array, options: LearnOptions): Work<Instrument> {
  const random = new Random(1);
  const reference = estimateReferencePitch(samples);
  const scale = yield* stage(cutScale(samples, firstNoteOf(options), INSTRUMENTS.piano, reference), 0, 0.1);
  const instrument = describe(scale, options);
  const examples = yield* stage(gatherExamples(scale, instrument.family, reference, random), 0.1, 0.6);
  const weights = yield* stage(fitStage(examples, learnedWeightCount(instrument), random), 0.6, 1);
  return { ...instrument, learned: Array.from(weights, (weight) => rounded(1000 * weight, 0)) };
}

/** The take is a rising chromatic scale, each note held for at least a third of a second. */
export function fitProfile(take: Take, options: LearnOptions): Promise<Instrument> {
  return runWork(learnFrom(take.samples, options), options);
}

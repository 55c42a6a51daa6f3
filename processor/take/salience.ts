// How strongly each pitch sounds: a network's probability, scaled by the level of the pitch's own partials.
import { isBass } from '../../music/instrument';
import { frequencyOf } from '../../music/pitch';
import { FULL_STRENGTH, type Salience } from '../../music/salience';
import { type Decibels, type Hertz, type Pitch, toDecibels } from '../../music/units';
import { range } from '../../util/arrays';
import { clamp } from '../../util/math';
import { quantile } from '../../util/statistics';
import { runWork, type Work } from '../../util/work';
import { ANALYSIS_RATE } from '../dsp/analysis-rate';
import { largestNear } from '../dsp/peaks';
import { Spectrum } from '../dsp/spectrum';
import { LOWEST_PITCH, PITCH_COUNT } from '../networks/live/shape';
import { loadMixNetwork, type LookAheadNetwork, soloNetwork } from '../networks/look-ahead/inference';
import { soundingIn } from '../networks/look-ahead/posteriors';
import { FRAME, FRAME_SECONDS } from '../networks/look-ahead/shape';
import { keyProbabilities } from './bank/bank';
import { startDecoding } from './look-ahead/decoding';
import { onsetsIn } from './look-ahead/onsets';
import { poolOnsets } from './look-ahead/pooling';
import type { MethodOptions } from './method';
import { runPasses } from './passes';
import type { Take } from './take';
import { resolveOptions, type TranscribeOptions } from './transcribe';
import { estimateReferencePitch } from './tuning';

/** Both networks have frames of this length. The rows have the square roots of probabilities, so that a faint chance is seen. */
interface Heard {
  readonly rows: Map<Pitch, Uint8Array>;
  readonly onsetTrack: Float32Array;
}

const WINDOW = 1024;
const PARTIALS = [1, 2, 3, 4];
/** A pitch that lies this far under the take's loud notes is not seen. */
const DEPTH: Decibels = 40;
const LOUD_QUANTILE = 0.9;
/** The loud notes are found in every so many frames, among the pitches that are likelier than not. */
const SURVEY_STRIDE = 8;
const LIKELY = FULL_STRENGTH * Math.SQRT1_2;

function* hearLine(
  samples: Float32Array,
  { settings }: MethodOptions,
  network: LookAheadNetwork,
  isMix: boolean,
): Work<Heard> {
  const pitches = range(LOWEST_PITCH, LOWEST_PITCH + PITCH_COUNT - 1);
  const rows = new Map(pitches.map((pitch) => [pitch, new Uint8Array(Math.ceil(samples.length / FRAME))]));
  const posteriors = yield* network(samples, settings.referencePitch, (frame, classes) =>
    rows.forEach((row, pitch) => (row[frame] = FULL_STRENGTH * Math.sqrt(soundingIn(classes, pitch)))),
  );
  const { onsetTrack } = yield* runPasses(isMix ? { poolOnsets } : {}, startDecoding(samples, settings, posteriors));
  return { rows, onsetTrack };
}

function* hearKeys(samples: Float32Array, options: MethodOptions): Work<Heard> {
  const keys = yield* keyProbabilities(samples, options);
  const rooted = (probability: number): number => Math.sqrt(FULL_STRENGTH * probability);
  return {
    rows: new Map(keys.map(({ pitch, sounding }) => [pitch, sounding.map(rooted)])),
    onsetTrack: Float32Array.from(
      keys[0].onset,
      (_, frame) => keys.reduce((most, { onset }) => Math.max(most, onset[frame]), 0) / FULL_STRENGTH,
    ),
  };
}

/** Changes the rows in place. */
function scaleByLevel({ rows, onsetTrack: { length } }: Heard, samples: Float32Array, reference: Hertz): void {
  const spectrum = new Spectrum(WINDOW, WINDOW);
  const levelOf = (power: Float32Array, pitch: Pitch): Decibels => {
    const bin = (WINDOW * frequencyOf(pitch, reference)) / ANALYSIS_RATE;
    return toDecibels(Math.sqrt(PARTIALS.reduce((all, n) => all + largestNear(power, Math.round(n * bin), 1), 0)));
  };
  const levels: Decibels[] = [];
  for (let frame = 0; frame < length; frame += SURVEY_STRIDE) {
    const power = spectrum.measure(samples, frame * FRAME);
    rows.forEach((row, pitch) => row[frame] > LIKELY && levels.push(levelOf(power, pitch)));
  }
  const loud = levels.length > 0 ? quantile(levels, LOUD_QUANTILE) : 0;
  for (let frame = 0; frame < length; frame++) {
    const power = spectrum.measure(samples, frame * FRAME);
    rows.forEach((row, pitch) => {
      if (row[frame] > 0) row[frame] *= clamp(1 + (levelOf(power, pitch) - loud) / DEPTH, 0, 1);
    });
  }
}

/** It is the same for every estimator. */
export async function salienceOf({ samples }: Take, given: TranscribeOptions): Promise<Salience> {
  const referencePitch = given.referencePitch ?? estimateReferencePitch(samples);
  const resolved = resolveOptions(given);
  const options = { ...resolved, settings: { ...resolved.settings, referencePitch } };
  const network = given.mix ? await loadMixNetwork() : soloNetwork;
  const isLine = isBass(options.instrument) && !options.isPolyphonic;
  const work = isLine ? hearLine(samples, options, network, given.mix ?? false) : hearKeys(samples, options);
  const heard = await runWork(work, given);
  scaleByLevel(heard, samples, referencePitch);
  const attacks = onsetsIn(heard.onsetTrack).map(({ time, probability }) => ({ time, probability }));
  return { step: FRAME_SECONDS, rows: heard.rows, attacks };
}

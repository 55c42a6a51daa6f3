// How each network is scored: in the product's own tracker or transcriber, with the weights in place of those that ship.
import type { InstrumentName } from '../../../music/instrument';
import { RULES } from '../../../processor/live/hybrid/rules';
import { lookAheadNetwork } from '../../../processor/networks/look-ahead/inference';
import type { Weights } from '../../../processor/networks/weights';
import { transcribeWithBank } from '../../../processor/take/bank/bank';
import * as finishing from '../../../processor/take/finishing';
import { lookAheadMethod, MIX_DECODING, SOLO_DECODING } from '../../../processor/take/look-ahead/look-ahead';
import { takeFrom } from '../../../processor/take/take';
import { type Pipeline, runPipeline } from '../../../processor/take/transcribe';
import { completed } from '../../../util/work';
import { score } from '../../ablate/score';
import type { Recording } from '../../corpus/corpus';
import { takeFigures } from '../../corpus/take-score';
import { readBasses } from '../bass/basses';
import type { PartShares } from '../bass/shares';
import { liveScene } from '../live/scene';
import { gatherBand } from '../look-ahead/band';
import { mixScene, soloScene, type Sources } from '../look-ahead/scenes';
import type { NetworkName } from '../networks';
import type { Selection } from '../recipe';
import { HARD_KINDS, PLAIN, SCENE_LENGTH, sceneSet, type TestSet } from './test-sets';

export interface Scorer {
  /** The names that docs/figures.md defines. */
  readonly figures: readonly string[];
  measure(recordings: readonly Recording[], weights: Weights): object;
  /** Scenes that are made of the selected recordings. */
  scenes(corpus: string, selections: readonly Selection[]): Promise<TestSet[]>;
}

type Kinds<Shares> = Record<string, Partial<Shares>>;

function setsOf<Shares extends PartShares>(
  plain: Shares,
  kinds: Kinds<NoInfer<Shares>>,
  sceneMaker: (shares: Shares) => Parameters<typeof sceneSet>[1],
): TestSet[] {
  return Object.entries(kinds).map(([title, shares]) => sceneSet(title, sceneMaker({ ...plain, ...shares })));
}

async function readSources(corpus: string, selections: readonly Selection[]): Promise<Sources> {
  return { basses: await readBasses(corpus, selections), band: await gatherBand(corpus, selections) };
}

function transcribing(pipelineFor: (weights: Weights, recording: Recording) => Pipeline): Omit<Scorer, 'scenes'> {
  const transcribed = (recording: Recording, weights: Weights): Parameters<typeof takeFigures>[0][0] => {
    const { samples, rate, instrument, polyphonic } = recording;
    const options = { instrument: instrument as InstrumentName, polyphonic: polyphonic && instrument !== 'bass' };
    return {
      ...recording,
      ...completed(runPipeline(pipelineFor(weights, recording), takeFrom([samples], rate), options)),
    };
  };
  return {
    figures: ['F', 'Foff', 'onsetMs', 'stutter'],
    measure: (recordings, weights) => takeFigures(recordings.map((recording) => transcribed(recording, weights))),
  };
}

export const SCORERS: Record<NetworkName, Scorer> = {
  live: {
    figures: ['right', 'extra', 'ms50', 'ms90', 'lowMs', 'stutter'],
    measure: (recordings, weights) => score(recordings, RULES, weights),
    async scenes(corpus, selections) {
      const basses = await readBasses(corpus, selections);
      const options = { duration: SCENE_LENGTH, tuning: 0 };
      return setsOf(
        { ...PLAIN, idle: 0, cold: 0 },
        HARD_KINDS,
        (shares) => (random) => liveScene(basses, shares, options, random),
      );
    },
  },
  solo: {
    ...transcribing((weights) => ({
      method: lookAheadMethod(lookAheadNetwork(weights), SOLO_DECODING),
      finishing: finishing.withTuningCheck(finishing.SOLO_FINISHING),
    })),
    async scenes(corpus, selections) {
      const sources = await readSources(corpus, selections);
      const plain = { ...PLAIN, idle: 0, noises: 0, leak: 0, click: 0, fade: 0, recordedBand: 1 };
      const kinds = { ...HARD_KINDS, hall: { hall: 1 }, fade: { fade: 1 }, leak: { leak: 1 } };
      return setsOf(plain, kinds, (shares) => (random) => soloScene(sources, shares, SCENE_LENGTH, 0, random));
    },
  },
  mix: {
    ...transcribing((weights) => ({
      method: lookAheadMethod(lookAheadNetwork(weights), MIX_DECODING),
      finishing: finishing.MIX_FINISHING,
    })),
    async scenes(corpus, selections) {
      const sources = await readSources(corpus, selections);
      const { plain, repeats, amplifier } = HARD_KINDS;
      const kinds = { plain, repeats, amplifier, 'real parts': { real: 1 } };
      return setsOf(
        { ...PLAIN, noBass: 0, recordedBand: 0.7 },
        kinds,
        (shares) => (random) => mixScene(sources, shares, SCENE_LENGTH, 0, random),
      );
    },
  },
  bank: {
    ...transcribing((weights, { polyphonic }) => ({
      method: (samples, options) => transcribeWithBank(samples, options, weights),
      finishing: polyphonic ? finishing.CHORD_FINISHING : finishing.LINE_FINISHING,
    })),
    scenes: () => Promise.resolve([]),
  },
};

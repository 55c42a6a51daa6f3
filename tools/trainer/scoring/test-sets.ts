// What a network is scored on: the recordings of a split, and scenes of each hard kind that are made from them.
import type { Seconds } from '../../../music/units';
import { ANALYSIS_RATE } from '../../../processor/dsp/analysis-rate';
import { isNote, type Scene } from '../../../processor/loss-and-targets/scene';
import { range } from '../../../util/arrays';
import { Random } from '../../../util/random';
import { variantOf } from '../../ablate/variants';
import type { Recording } from '../../corpus/corpus';
import type { PartShares } from '../bass/shares';
import type { Selection } from '../recipe';
import { named, readSelection } from '../selections';

export interface TestSet {
  readonly title: string;
  readonly recordings: readonly Recording[];
}

export const SCENE_LENGTH: Seconds = 10;
const SCENES_OF_A_KIND = 24;

/** Recorded notes, played plainly and in time, straight into the desk. */
export const PLAIN: PartShares = {
  ...{ real: 0, synth: 0, modal: 0, restrung: 0, soundfont: 0, modelled: 0, low: 0.8, driving: 0 },
  ...{ slapped: 0, dark: 0, slow: 0, steady: 1, resting: 0, sliding: 0, slidingIn: 0, seamless: 0, tremolo: 0 },
  ...{ bends: 0, doubleStops: 0, harmonics: 0, careless: 0 },
  ...{ upright: 0, limited: 0, driven: 0, fuzz: 0, cabinet: 0, chorus: 0, room: 0, hall: 0 },
};

export const HARD_KINDS: Record<string, Partial<PartShares>> = {
  plain: {},
  'dark and legato': { dark: 1 },
  repeats: { driving: 1, seamless: 1, limited: 0.5 },
  tremolo: { tremolo: 1, slow: 1 },
  slides: { sliding: 1, slidingIn: 0.5 },
  slap: { slapped: 1 },
  upright: { upright: 1 },
  amplifier: { driven: 1, cabinet: 1 },
  room: { room: 1 },
};

function atHostRate(recording: Recording): Recording {
  return { ...recording, ...variantOf(recording, {}) };
}

export function recordingOf(name: string, { sound, labels }: Scene): Recording {
  const kind = labels.some((label) => label.kind === 'unknown') ? 'sure' : 'notes';
  return atHostRate({
    name,
    instrument: 'bass',
    kind,
    samples: sound,
    rate: ANALYSIS_RATE,
    labels: labels.filter(isNote),
  });
}

/** A set for each recording that has labelled notes. */
export async function recordedSets(corpus: string, selections: readonly Selection[]): Promise<TestSet[]> {
  const sets: TestSet[] = [];
  for (const selection of named(selections, /^(?!backing|noises)/)) {
    const recordings = [atHostRate(await readSelection(corpus, selection))];
    sets.push({ title: [selection.name, selection.span?.join('–') ?? []].flat().join(' '), recordings });
  }
  return sets;
}

/** The scenes are the same in every run. */
export function sceneSet(title: string, makeScene: (random: Random) => Scene): TestSet {
  return {
    title,
    recordings: range(1, SCENES_OF_A_KIND).map((seed) => recordingOf(title, makeScene(new Random(seed)))),
  };
}

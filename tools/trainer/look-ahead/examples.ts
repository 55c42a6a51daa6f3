// What the look-ahead networks are trained on.
import type { Seconds, Semitones } from '../../../music/units';
import type { Scene } from '../../../processor/loss-and-targets/scene';
import type { Example } from '../../../processor/networks/gradients/batch';
import type { Plan } from '../../../processor/networks/plan';
import type { Random } from '../../../util/random';
import { gatherBasses } from '../bass/basses';
import type { Examples } from '../fit';
import type { Selection } from '../recipe';
import { reusing } from '../reuse';
import { gatherBand } from './band';
import { AnalysedScene, LookAheadExample } from './example';
import { mixScene, type MixShares, soloScene, type SoloShares, type Sources } from './scenes';

export type SceneMaker<Shares> = (
  sources: Sources,
  shares: Shares,
  duration: Seconds,
  tuning: Semitones,
  random: Random,
) => Scene;

const SCENE_USES = 4;
/** They take about 4 GB. */
const SCENES_KEPT = 200;

function examplesOf<Shares>(sources: Sources, makeScene: SceneMaker<Shares>): Examples<Shares> {
  return (shares: Shares, plan: Plan, random: Random): (() => Example) => {
    const newScene = (): AnalysedScene => {
      const tuning = random.bell(0.15);
      const scene = makeScene(sources, shares, random.between(3, 7), tuning, random);
      if (random.chance(0.5)) for (let i = 0; i < scene.sound.length; i++) scene.sound[i] = -scene.sound[i];
      // A take's tuning is an estimate, and its strings are not all in tune with each other.
      return new AnalysedScene(scene, tuning + random.bell(random.chance(0.75) ? 0.06 : 0.14), plan);
    };
    const nextScene = reusing(newScene, SCENE_USES, SCENES_KEPT, random);
    return () => new LookAheadExample(nextScene());
  };
}

async function gatherSources(corpus: string, selections: readonly Selection[], random: Random): Promise<Sources> {
  return { basses: await gatherBasses(corpus, selections, random), band: await gatherBand(corpus, selections) };
}

export async function soloExamples(...from: Parameters<typeof gatherSources>): Promise<Examples<SoloShares>> {
  return examplesOf(await gatherSources(...from), soloScene);
}

export async function mixExamples(...from: Parameters<typeof gatherSources>): Promise<Examples<MixShares>> {
  return examplesOf(await gatherSources(...from), mixScene);
}

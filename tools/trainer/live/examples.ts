// What the live network is trained on.
import type { Seconds } from '../../../music/units';
import { SceneExample } from '../../../processor/loss-and-targets/scene-example';
import type { Plan } from '../../../processor/networks/plan';
import type { Random } from '../../../util/random';
import { type Basses, gatherBasses } from '../bass/basses';
import type { Examples } from '../fit';
import type { Selection } from '../recipe';
import { reusing } from '../reuse';
import { liveScene, type LiveShares } from './scene';

/** Making a scene costs as much as training on it, so each is used a few times, with many others in between. */
const SCENE_USES = 4;
const SCENES_KEPT = 400;
/** A line that has gone on for this long has filled the histories of its pitches and its rhythm. */
const LEAD: Seconds = 12;

/** Most examples begin after some notes have tuned the features. */
function newScene(basses: Basses, shares: LiveShares, plan: Plan, random: Random): () => SceneExample {
  const isCold = random.chance(shares.cold);
  const start = isCold ? 0 : random.logBetween(0.5, 2);
  const reference = random.bell(0.15);
  const tuning = reference + (isCold && random.chance(0.6) ? random.between(-0.42, 0.42) : random.bell(0.05));
  const lead = !isCold && random.chance(0.85) ? LEAD : 0;
  const scene = liveScene(basses, shares, { duration: start + random.between(3, 7), tuning, lead }, random);
  return () => {
    const window = random.chance(0.85) ? 4 : random.logBetween(2.5, 12);
    return new SceneExample(plan, scene, { reference, start: start * random.between(0.5, 1), window });
  };
}

export async function liveExamples(
  corpus: string,
  selections: readonly Selection[],
  chance: Random,
): Promise<Examples<LiveShares>> {
  const basses = await gatherBasses(corpus, selections, chance);
  return (shares, plan, random) => {
    const nextScene = reusing(() => newScene(basses, shares, plan, random), SCENE_USES, SCENES_KEPT, random);
    return () => nextScene()();
  };
}

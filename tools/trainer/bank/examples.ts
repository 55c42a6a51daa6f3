// What the network bank is trained on.
import type { Random } from '../../../util/random';
import type { Examples } from '../fit';
import type { Selection } from '../recipe';
import { BankExample } from './example';
import { gatherInstruments } from './instruments';

export const SEGMENT_FRAMES = 32;

/** Its groups of instruments have shares of their own. */
export async function bankExamples(
  corpus: string,
  selections: readonly Selection[],
  chance: Random,
): Promise<Examples<null>> {
  const groups = await gatherInstruments(corpus, selections, chance);
  return (_shares, _plan, random) => () => new BankExample(groups, SEGMENT_FRAMES * random.integer(8, 18), random);
}

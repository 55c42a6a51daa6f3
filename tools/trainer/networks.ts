// The networks that can be trained.
import { Field } from '../../util/field';
import type { Random } from '../../util/random';
import { bankExamples } from './bank/examples';
import { liveExamples } from './live/examples';
import type { Examples } from './fit';
import { mixExamples, soloExamples } from './look-ahead/examples';
import type { Recipe, Selection } from './recipe';
import { BANK_RECIPE } from './recipes/bank';
import { LIVE_RECIPE } from './recipes/live';
import { MIX_RECIPE } from './recipes/mix';
import { SOLO_RECIPE } from './recipes/solo';

export interface TrainedNetwork<Shares = never> {
  readonly recipe: Recipe<Shares>;
  /** The file that ships. */
  readonly path: string;
  /** Reads and makes the sounds that its examples are made of. */
  readonly gather: (corpus: string, selections: readonly Selection[], random: Random) => Promise<Examples<Shares>>;
}

/** Checks that a recipe's shares are those that its examples take, and then forgets which they are. */
function trained<Shares>(
  path: string,
  recipe: Recipe<Shares>,
  gather: TrainedNetwork<Shares>['gather'],
): TrainedNetwork {
  return { recipe: recipe as Recipe<never>, path: `processor/networks/${path}.weights.json`, gather };
}

export const NETWORKS = {
  live: trained('live/bass', LIVE_RECIPE, liveExamples),
  solo: trained('look-ahead/solo', SOLO_RECIPE, soloExamples),
  mix: trained('look-ahead/mix', MIX_RECIPE, mixExamples),
  bank: trained('bank/bank', BANK_RECIPE, bankExamples),
};

export type NetworkName = keyof typeof NETWORKS;

export function networkName(name: string | undefined): NetworkName {
  return new Field(name, 'the network').oneOf(Object.keys(NETWORKS) as NetworkName[]);
}

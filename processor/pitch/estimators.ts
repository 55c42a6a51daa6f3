import type { Estimator } from './estimator';
import { FonsecaEstimator } from './fonseca';
import { HybridEstimator } from './hybrid/hybrid';
import type { Weights } from '../network/network';
import { MontorioEstimator } from './montorio';
import { YinEstimator } from './yin';

/** One of each, in the order of the `estimator` parameter. `weights` replace those that the hybrid comes with. */
export function createEstimators(weights?: Weights): Estimator[] {
  return [new HybridEstimator(weights), new MontorioEstimator(), new FonsecaEstimator(), new YinEstimator()];
}

import { HybridEstimator } from '../hybrid/hybrid';
import type { Estimator } from './estimator';
import { FonsecaEstimator } from './fonseca';
import { MontorioEstimator } from './montorio';
import { YinEstimator } from './yin';

/** One of each, in the order of the `estimator` parameter. */
export function createEstimators(hybrid: HybridEstimator = new HybridEstimator()): Estimator[] {
  return [hybrid, new MontorioEstimator(), new FonsecaEstimator(), new YinEstimator()];
}

import type { Estimator } from './estimator';
import { FonsecaEstimator } from './fonseca';
import { HybridEstimator } from './hybrid/hybrid';
import { MontorioEstimator } from './montorio';
import { YinEstimator } from './yin';

/** One of each, in the order of the `estimator` parameter. */
export function createEstimators(): Estimator[] {
  return [new HybridEstimator(), new MontorioEstimator(), new FonsecaEstimator(), new YinEstimator()];
}

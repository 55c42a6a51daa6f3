// Trained weights as they are stored. docs/training.md describes the file.
import { type Plan, planNetwork, type Shape } from './plan';

export interface Weights {
  readonly shape: Shape;
  /** The values are integers, to be divided by this. */
  readonly scale: number;
  readonly values: readonly number[];
}

/** Throws unless the weights have every size that is given in `expected`. */
export function checkShape({ shape }: Pick<Weights, 'shape'>, expected: Partial<Shape>): void {
  for (const name of Object.keys(expected) as (keyof Shape)[]) {
    const [found, needed] = [shape[name], expected[name]].map(String);
    if (found !== needed) throw new Error(`the weights have ${found} as their "${name}", where ${needed} is needed`);
  }
}

/** The plan that runs the weights, if they are for the inputs and the outputs that the caller has. */
export function planFor(weights: Weights, expected: Partial<Shape>): Plan {
  checkShape(weights, expected);
  return planNetwork(weights.shape);
}

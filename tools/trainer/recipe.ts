// All that decides a network's weights, apart from the code and the recordings. docs/training.md explains it.
import type { Shape } from '../../processor/networks/plan';

/** A recording of the corpus, or the stretch of it between two shares of its length. */
export interface Selection {
  readonly name: string;
  readonly span?: readonly [from: number, until: number];
}

export const SPLITS = ['training', 'validation', 'report'] as const;
export type Split = (typeof SPLITS)[number];

export interface Stage<Shares> {
  readonly updates: number;
  /** The learning rate at its start and at its end. */
  readonly rates: readonly [number, number];
  /** How often each kind of scene is drawn. */
  readonly shares: Shares;
}

export interface Recipe<Shares = unknown> {
  readonly shape: Shape;
  /** Weights are chosen by `validation`, and their figures come from `report`. Only `training` is trained on. */
  readonly splits: Readonly<Record<Split, readonly Selection[]>>;
  readonly seed: number;
  /** The examples in a batch, and the most frames that each adds to it. */
  readonly streams: number;
  readonly segmentFrames: number;
  /** What is saved is the mean of about this many updates. */
  readonly averagedUpdates: number;
  /** The first begins with random weights, and each other with what the one before has saved. */
  readonly stages: readonly Stage<Shares>[];
}

export function whole(folder: string, names: string): Selection[] {
  return names.split(' ').map((name) => ({ name: `${folder}/${name}` }));
}

export function within(span: Selection['span'], selections: readonly Selection[]): Selection[] {
  return selections.map(({ name }) => ({ name, span }));
}

export function overlap(a: Selection, b: Selection): boolean {
  const [[aFrom, aUntil], [bFrom, bUntil]] = [a.span ?? [0, 1], b.span ?? [0, 1]];
  return a.name === b.name && aFrom < bUntil && bFrom < aUntil;
}

/** Throws if any sound is in two splits. */
export function checkSplits({ splits }: Recipe): void {
  SPLITS.forEach((split, i) => {
    for (const other of SPLITS.slice(i + 1)) {
      const shared = splits[split].find((a) => splits[other].some((b) => overlap(a, b)));
      if (shared) throw new Error(`${shared.name} is in both the ${split} and the ${other} split`);
    }
  });
}

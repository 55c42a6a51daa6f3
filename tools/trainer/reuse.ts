import type { Random } from '../../util/random';

/** Gives each thing that `make` makes about `uses` times, drawn from the latest `kept`, so that others come in between. */
export function reusing<Made>(make: () => Made, uses: number, kept: number, random: Random): () => Made {
  const latest: Made[] = [];
  return () => {
    if (latest.length >= kept && !random.chance(1 / uses)) return random.pick(latest);
    latest.unshift(make());
    latest.length = Math.min(latest.length, kept);
    return latest[0];
  };
}

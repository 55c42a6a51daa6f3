// A learned bass's weights, as changes to those that ship.
import type { LearnedBass } from '../../music/learned-bass';
import { clamp } from '../../util/math';
import { BASS_WEIGHTS } from '../networks/live/shipped';
import { pack, unpack } from './packing';

type WeightChanges = LearnedBass['network'];

/** Of the 25 kB that a learned bass may take. */
const MOST_CHARACTERS = 11_000;
const LARGEST_WEIGHT = 2 ** 15 - 1;

/** The 32-bit FNV-1a hash of the weights that ship. */
export const NETWORK_ID = (
  BASS_WEIGHTS.values.reduce((hash, value) => Math.imul(hash ^ value, 0x01000193), 0x811c9dc5) >>> 0
).toString(16);

/** Rounds the changes to the finest step at which they fit. Without `weights`, there are none. */
export function changesTo(weights?: Float32Array): WeightChanges {
  const { scale, values } = BASS_WEIGHTS;
  for (let step = 1; ; step = Math.ceil(1.1 * step)) {
    const changes = pack(values.map((value, i) => (weights ? Math.round((scale * weights[i] - value) / step) : 0)));
    if (changes.values.length <= MOST_CHARACTERS) return { id: NETWORK_ID, step, changes };
  }
}

/** The weights for the tracker, or `undefined` if the changes are to another network than this Lowdown's. */
export function weightsWith({ id, step, changes }: WeightChanges): Int16Array | undefined {
  if (id !== NETWORK_ID || changes.count !== BASS_WEIGHTS.values.length) return undefined;
  return Int16Array.from(unpack(changes), (change, i) =>
    clamp(BASS_WEIGHTS.values[i] + step * change, -LARGEST_WEIGHT, LARGEST_WEIGHT),
  );
}

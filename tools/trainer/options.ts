// The flags that the trainers of the bass's networks share, and what each of their processes is set up with.
import { Random } from '../../util/random';
import { RANK } from './worker-pool';

const MOST_PROCESSES = 32;

export const SHARED_OPTIONS = {
  corpus: { type: 'string' },
  'leave-out': { type: 'string', multiple: true, default: [] as string[] },
  processes: { type: 'string', default: '2' },
  seed: { type: 'string', default: '1' },
  rate: { type: 'string', default: '0.012' },
  start: { type: 'string' },
} as const;

/** Every process has modelled basses of its own, as well as examples. */
export function randomOfProcess(seed: string): Random {
  return new Random(MOST_PROCESSES * Number(seed) + RANK);
}

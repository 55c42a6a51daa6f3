import type { Seconds } from '../../../music/units';
import { hopsIn } from '../../dsp/analysis-rate';
import type { Address } from '../../kernel/loops';

/** In hops: the longest interval between two notes that is expected again, and how loosely a player keeps it. */
const LONGEST_INTERVAL = hopsIn(1.3);
const LOOSENESS = hopsIn(0.035);
/** The least weight of the latest note in the running means. */
const LEARNING_RATE = 0.1;
/** An interval also makes half and twice its length likely, by this share. */
const RELATED_SHARE = 0.35;
/** The expectation is read for an attack that has just been played, and for one that is late in being named. */
const AGES: readonly Seconds[] = [0.012, 0.035];
const [YOUNG, OLD] = AGES.map(hopsIn);

/**
 * When the next note is due, from the intervals between the notes so far. A soft repeat of a ringing string is hard to
 * hear, but it mostly comes in time. The network is told how well that has held, and learns how far to trust it.
 */
export class RhythmHistory {
  /** For each interval in hops, the running share of the notes that came after about so long. */
  private readonly shares = new Float32Array(LONGEST_INTERVAL + 1);
  /** The running mean of that share, over the notes as they came. */
  private predictability = 0;
  private intervalCount = 0;
  private hopsSinceAttack = LONGEST_INTERVAL;

  advance(hops: number): void {
    this.hopsSinceAttack = Math.min(2 * LONGEST_INTERVAL, this.hopsSinceAttack + hops);
  }

  /** Adds a note whose attack was `age` hops ago. */
  add(age: number): void {
    const { shares } = this;
    const interval = this.hopsSinceAttack - age;
    this.hopsSinceAttack = age;
    if (interval <= LOOSENESS || interval + age >= LONGEST_INTERVAL) return;
    this.intervalCount = Math.min(1 / LEARNING_RATE, this.intervalCount + 1);
    const rate = 1 / this.intervalCount;
    this.predictability += rate * (shares[interval] - this.predictability);
    for (let hops = 0; hops < LONGEST_INTERVAL; hops++) {
      const related = nearness(hops - (interval >> 1)) + nearness(hops - 2 * interval);
      shares[hops] += rate * ((nearness(hops - interval) + RELATED_SHARE * related) / LOOSENESS - shares[hops]);
    }
  }

  /** Writes four shared inputs of about ±1. */
  write(floats: Float32Array, inputs: Address): void {
    const { shares, hopsSinceAttack: hops } = this;
    floats[inputs] = 2 * Math.sqrt(shares[Math.min(LONGEST_INTERVAL, Math.max(0, hops - YOUNG))]);
    floats[inputs + 1] = 2 * Math.sqrt(shares[Math.min(LONGEST_INTERVAL, Math.max(0, hops - OLD))]);
    floats[inputs + 2] = 3 * this.predictability;
    floats[inputs + 3] = Math.log((1 + hops) / LONGEST_INTERVAL) + 1.5;
  }
}

/** A triangle, from `LOOSENESS` at no distance down to 0. */
function nearness(distance: number): number {
  return Math.max(0, LOOSENESS - Math.abs(distance));
}

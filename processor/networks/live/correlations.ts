import { frequencyOf } from '../../../music/pitch';
import type { Seconds, Semitones } from '../../../music/units';
import { ANALYSIS_RATE, HOP_SECONDS } from '../../dsp/analysis-rate';
import { LAG_WORDS, LAGS_PER_PITCH, WINDOWS } from '../../kernel/constants';
import type { Heap } from '../../kernel/heap';
import type { Address } from '../../kernel/loops';
import type { FilterBank } from './filter-bank';
import { LOWEST_PITCH, PITCH_COUNT } from './shape';

/** A lag of 0, which gives the newest signal's own energy, and then those of the pitches. */
const LAG_COUNT = 1 + PITCH_COUNT * LAGS_PER_PITCH;
const LAG_STEP = 2 ** (-1 / 12 / LAGS_PER_PITCH);

/** For every pitch and band, the running correlation of a filter bank's newest signal with that one period earlier. */
export class Correlations {
  private readonly lags: Address;
  private readonly decays: Address;
  private readonly sums: Address;

  constructor(
    private readonly heap: Heap,
    private readonly filterBank: FilterBank,
  ) {
    this.lags = heap.allocate(LAG_COUNT);
    this.decays = heap.allocate(WINDOWS);
    this.sums = heap.allocate(LAG_COUNT * LAG_WORDS);
  }

  /** Sets the time constant of one of the exponential windows, and returns what a hop leaves of its sums. */
  setWindow(index: number, length: Seconds): number {
    return (this.heap.floats[this.decays + index] = Math.max(0, 1 - HOP_SECONDS / length));
  }

  /** Moves the lags to a bass that is tuned `offset` above A = 440 Hz. */
  tune(offset: Semitones): void {
    let lag = ANALYSIS_RATE / frequencyOf(LOWEST_PITCH + offset) / LAG_STEP;
    for (let i = 1; i < LAG_COUNT; i++, lag *= LAG_STEP) this.heap.floats[this.lags + i] = lag;
  }

  /** Adds the filter bank's newest hop. */
  update(): void {
    this.heap.loops.correlate(this.filterBank.newest, this.lags, PITCH_COUNT, this.decays, this.sums);
  }

  /** Writes the features of each pitch, `stride` apart. */
  write(target: Address, stride: number): void {
    this.heap.loops.writeFeatures(this.sums, PITCH_COUNT, target, stride);
  }
}

import { frequencyOf } from '../../../music/pitch';
import type { Milliseconds, Seconds, Semitones } from '../../../music/units';
import { ANALYSIS_RATE, HOP_SECONDS } from '../../dsp/analysis-rate';
import type { Heap } from '../../kernel/heap';
import { type Address, LAGS_PER_PITCH, LANES, WINDOWS } from '../../kernel/kernel';
import { Bands } from './bands';
import { LEVEL_INPUTS, Levels } from './levels';
import { LONGEST_STRIDE } from './lull';
import type { Habits } from './player';
import { BASS_PLAN, LOWEST_PITCH, PITCH_COUNT } from './shape';

const MEDIUM_WINDOW: Seconds = 0.011;
const LONG_WINDOW: Seconds = 0.035;
/** A lag of 0, which gives the newest signal's own energy, and then those of the pitches. */
const LAG_COUNT = 1 + PITCH_COUNT * LAGS_PER_PITCH;
const LAG_STEP = 2 ** (-1 / 12 / LAGS_PER_PITCH);
/** The shared inputs that follow those of the levels. */
const [WINDOW, TRUST, SHARPNESS, SPREAD, SKIPPED] = [0, 1, 2, 3, 4].map((i) => LEVEL_INPUTS + i);

/** What the network hears: how alike the newest signal is to itself one period earlier, for every pitch. */
export class Evidence {
  private readonly bands: Bands;
  private readonly levels: Levels;
  private readonly lags: Address;
  private readonly decays: Address;
  private readonly sums: Address;
  private readonly pitchInputs: Address;
  private readonly sharedInputs: Address;
  private hopsUndescribed = 0;

  /** `activations` is the address of the network's activations, whose inputs this fills. */
  constructor(
    private readonly heap: Heap,
    activations: Address,
  ) {
    this.bands = new Bands(heap);
    this.levels = new Levels(this.bands.powers);
    this.lags = heap.allocate(LAG_COUNT);
    this.decays = heap.allocate(WINDOWS);
    this.sums = heap.allocate(2 * LAG_COUNT * WINDOWS * LANES);
    this.pitchInputs = activations + BASS_PLAN.pitchInputs;
    this.sharedInputs = activations + BASS_PLAN.sharedInputs;
    heap.floats[this.decays + 1] = 1 - HOP_SECONDS / MEDIUM_WINDOW;
    heap.floats[this.decays + 2] = 1 - HOP_SECONDS / LONG_WINDOW;
  }

  /** Sets W, the length of the shortest of the three windows. */
  setWindow(window: Milliseconds): void {
    const { floats } = this.heap;
    floats[this.decays] = floats[this.sharedInputs + WINDOW] = Math.max(0, 1 - (1000 * HOP_SECONDS) / window);
  }

  /** Moves the lags to the player's tuning, against a reference that lies `reference` above A = 440 Hz. */
  setPlayer(reference: Semitones, player: Habits): void {
    const { floats } = this.heap;
    let lag = ANALYSIS_RATE / frequencyOf(LOWEST_PITCH + reference + player.tuning) / LAG_STEP;
    for (let i = 1; i < LAG_COUNT; i++, lag *= LAG_STEP) floats[this.lags + i] = lag;
    floats[this.sharedInputs + TRUST] = player.trust;
    floats[this.sharedInputs + SHARPNESS] = 2 * player.sharpness;
    floats[this.sharedInputs + SPREAD] = 2 * player.spread;
  }

  hear(hop: Float32Array): void {
    this.bands.hear(hop);
    this.levels.update();
    this.hopsUndescribed = Math.min(LONGEST_STRIDE, this.hopsUndescribed + 1);
  }

  /** Adds the last hop to the running sums. */
  compare(): void {
    this.heap.loops.compare(this.bands.newest, this.lags, PITCH_COUNT, this.decays, this.sums);
  }

  /** Writes the network's inputs, and tells it how long ago it last had any. */
  describe(): void {
    const { floats, loops } = this.heap;
    loops.describe(this.sums, PITCH_COUNT, this.pitchInputs, BASS_PLAN.stride);
    this.levels.describe(floats, this.sharedInputs);
    floats[this.sharedInputs + SKIPPED] = Math.log(this.hopsUndescribed);
    this.hopsUndescribed = 0;
  }
}

import { frequencyOf } from '../../../music/pitch';
import type { Hertz, Milliseconds, Samples, Seconds, Semitones } from '../../../music/units';
import { ANALYSIS_RATE, HOP, HOP_SECONDS } from '../../dsp/analysis-rate';
import { Biquad } from '../../dsp/biquad';
import type { Heap } from '../../kernel/heap';
import { type Address, LAGS_PER_PITCH, LANES, WINDOWS } from '../../kernel/kernel';
import type { Habits } from './player';
import { BASS_PLAN, LOWEST_PITCH, PITCH_COUNT } from './shape';

const RUMBLE: Hertz = 20;
const MEDIUM_WINDOW: Seconds = 0.011;
const LONG_WINDOW: Seconds = 0.035;
/** The lowest pitch, tuned to A = 400 Hz and played half a semitone flat, with a hop to compare. */
const HISTORY: Samples = 544;
/** How fast the loudest recent level is forgotten: within a period or two, and within a few notes. */
const CREST_DECAY = Math.exp(-HOP_SECONDS / 0.04);
const PEAK_DECAY = Math.exp(-HOP_SECONDS / 0.5);
/** The mean square at −100 dBFS, below which all levels read alike. */
const QUIET = 1e-10;
const BANDS = LANES + 1;
/** The shared inputs that follow the four of each band. */
const [LEVEL, WINDOW, TRUST, SHARPNESS, SPREAD] = [0, 1, 2, 3, 4].map((i) => 4 * BANDS + i);

/** What the network hears: how alike the newest signal is to itself one period earlier, for every pitch. */
export class Evidence {
  private readonly rumble = Biquad.highPass(ANALYSIS_RATE, RUMBLE, 0.5);
  private readonly low = Biquad.lowPass(ANALYSIS_RATE, 280);
  private readonly middle = Biquad.lowPass(ANALYSIS_RATE, 1000);
  private readonly brightFloor = Biquad.highPass(ANALYSIS_RATE, 400, 0.5);
  private readonly brightCeiling = Biquad.lowPass(ANALYSIS_RATE, 1800);
  private readonly edge = Biquad.highPass(ANALYSIS_RATE, 1200);
  private readonly edgeSmoothing = Biquad.lowPass(ANALYSIS_RATE, 600);
  private readonly edgeCentring = Biquad.highPass(ANALYSIS_RATE, 40, 0.5);
  private readonly input = new Float32Array(HOP);
  private readonly bands = Array.from({ length: BANDS }, () => new Float32Array(HOP));
  private readonly means = new Float64Array(BANDS);
  private readonly crests = new Float64Array(BANDS);
  private readonly peak = new Float64Array(1);
  private readonly history: Address;
  private readonly lags: Address;
  private readonly decays: Address;
  private readonly sums: Address;

  /** `activations` is the address of the network's activations, whose inputs this fills. */
  constructor(
    private readonly heap: Heap,
    private readonly activations: Address,
  ) {
    this.history = heap.allocate(HISTORY * LANES);
    this.lags = heap.allocate(PITCH_COUNT * LAGS_PER_PITCH);
    this.decays = heap.allocate(WINDOWS);
    this.sums = heap.allocate((1 + 2 * PITCH_COUNT * LAGS_PER_PITCH) * WINDOWS * LANES);
    heap.floats[this.decays + 1] = 1 - HOP_SECONDS / MEDIUM_WINDOW;
    heap.floats[this.decays + 2] = 1 - HOP_SECONDS / LONG_WINDOW;
  }

  /** Sets W, the length of the shortest of the three windows. */
  setWindow(window: Milliseconds): void {
    const decay = Math.max(0, 1 - (1000 * HOP_SECONDS) / window);
    this.heap.floats[this.decays] = decay;
    this.heap.floats[this.activations + BASS_PLAN.sharedInputs + WINDOW] = decay;
  }

  /** Moves the lags to the player's tuning, against a reference that lies `reference` above A = 440 Hz. */
  setPlayer(reference: Semitones, player: Habits): void {
    const { floats } = this.heap;
    const step = 2 ** (-1 / 12 / LAGS_PER_PITCH);
    let lag = ANALYSIS_RATE / frequencyOf(LOWEST_PITCH + reference + player.tuning) / step;
    for (let i = 0; i < PITCH_COUNT * LAGS_PER_PITCH; i++, lag *= step) floats[this.lags + i] = lag;
    const inputs = this.activations + BASS_PLAN.sharedInputs;
    floats[inputs + TRUST] = player.trust;
    floats[inputs + SHARPNESS] = 2 * player.sharpness;
    floats[inputs + SPREAD] = 2 * player.spread;
  }

  hear(hop: Float32Array): void {
    const { floats } = this.heap;
    const { bands } = this;
    const newest = this.history + (HISTORY - HOP) * LANES;
    this.split(hop);
    floats.copyWithin(this.history, this.history + HOP * LANES, this.history + HISTORY * LANES);
    for (let band = 0; band < LANES; band++) {
      const samples = bands[band];
      for (let i = 0; i < HOP; i++) floats[newest + i * LANES + band] = samples[i];
    }
    this.describeLevels();
  }

  /** Adds the last hop to the running sums. */
  compare(): void {
    const { loops } = this.heap;
    const newest = this.history + (HISTORY - HOP) * LANES;
    loops.compare(newest, this.lags, PITCH_COUNT, this.decays, this.sums);
  }

  /** Writes the inputs of each pitch from the running sums. */
  describe(): void {
    this.heap.loops.describe(this.sums, PITCH_COUNT, this.activations + BASS_PLAN.pitchInputs, BASS_PLAN.stride);
  }

  /** Low, middle and bright bands, the envelope of the fret noise above them, and that noise itself. */
  private split(hop: Float32Array): void {
    const { input, bands } = this;
    this.rumble.process(hop, input);
    this.low.process(input, bands[0]);
    this.middle.process(input, bands[1]);
    this.brightFloor.process(input, bands[2]);
    this.brightCeiling.process(bands[2]);
    this.edge.process(input, bands[4]);
    for (let i = 0; i < HOP; i++) bands[3][i] = Math.abs(bands[4][i]);
    this.edgeSmoothing.process(bands[3]);
    this.edgeCentring.process(bands[3]);
  }

  /** Each band's level against its own recent past and the signal's peak. Only one input depends on the gain. */
  private describeLevels(): void {
    const { means, crests, peak } = this;
    const { floats } = this.heap;
    const inputs = this.activations + BASS_PLAN.sharedInputs;
    const logPeak = Math.log(peak[0] + QUIET);
    for (let band = 0; band < BANDS; band++) {
      const samples = this.bands[band];
      let early = 0;
      let late = 0;
      for (let i = 0; i < HOP / 2; i++) {
        early += (samples[i] * samples[i]) / HOP;
        late += (samples[i + HOP / 2] * samples[i + HOP / 2]) / HOP;
      }
      const power = early + late + 2 * QUIET;
      const logPower = Math.log(power);
      means[band] += (power - means[band]) * (HOP_SECONDS / MEDIUM_WINDOW);
      const at = inputs + 4 * band;
      floats[at] = 0.2 * (logPower - logPeak) + 1;
      floats[at + 1] = 0.3 * (logPower - Math.log(crests[band] + QUIET));
      floats[at + 2] = 0.2 * (Math.log(means[band]) - logPeak) + 1;
      floats[at + 3] = (late - early) / power;
      crests[band] = Math.max(power, crests[band] * CREST_DECAY);
    }
    peak[0] = Math.max(means[1] + means[4], peak[0] * PEAK_DECAY);
    floats[inputs + LEVEL] = 0.15 * Math.log(crests[1] + crests[4]) + 1.2;
  }
}

import type { Samples } from '../../music/units';
import { clamp } from '../../util/math';
import { HOP, hopsIn } from '../dsp/analysis-rate';
import type { InputLevel } from '../dsp/input-level';
import { Aperiodicity } from './aperiodicity';
import { BandFilter, NOISE_FLOOR, SIGN_STEP } from './band';
import { RULES } from './rules';

const LENGTH = 4096;
/** A time, masked by this, is its index in the rings. */
export const RING = LENGTH - 1;
/** The same audio comes back changed by this share of its level, through other resamplers and skipped samples. */
const DISTORTION = 0.05;
const LEVEL_SMOOTHING = 0.3;
/** Where a take itself is cut off, its filters ring for this long. */
const RINGING = hopsIn(0.012);

/** The last third of a second of the input, in the fingerprint's band. Its time counts samples at the analysis rate. */
export class BandHistory {
  now: Samples = 0;
  /** For how many hops there has been digital silence. */
  silentHops = RINGING;
  readonly samples = new Float32Array(LENGTH);
  /** For each sample, its sign and the 31 at the fingerprint's rate before it, as the index has them. */
  readonly words = new Int32Array(LENGTH);
  /** For each hop: the power of what is not the take in it, which is infinite in silence; from 0 to 1, how much it proves; and whether it is the silence of a stopped DAW. */
  readonly noise = new Float32Array(LENGTH / HOP).fill(Infinity);
  readonly novelty = new Float32Array(LENGTH / HOP);
  readonly isCutOff = new Uint8Array(LENGTH / HOP);
  private readonly filter = new BandFilter();
  private readonly aperiodicity = new Aperiodicity();
  private readonly hop = new Float32Array(HOP);
  private power = NOISE_FLOOR ** 2;

  /** For longer than a zero crossing or a dropped block. */
  get isSilent(): boolean {
    return this.silentHops === RINGING;
  }

  get hasStopped(): boolean {
    return this.isCutOff[((this.now - HOP) & RING) / HOP] === 1;
  }

  push(input: Float32Array, level: InputLevel): void {
    const { hop, words, aperiodicity } = this;
    hop.set(input);
    this.filter.process(hop);
    aperiodicity.update(hop);
    const start = this.now & RING;
    let energy = 0;
    for (let i = 0; i < HOP; i++) {
      energy += hop[i] * hop[i];
      words[start + i] = (words[(start + i - SIGN_STEP) & RING] >>> 1) | (hop[i] > 0 ? 1 << 31 : 0);
    }
    this.samples.set(hop, start);
    this.power += LEVEL_SMOOTHING * (energy / HOP - this.power);
    this.silentHops = level.isSilent ? Math.min(RINGING, this.silentHops + 1) : 0;
    const { from, full } = RULES.novelty;
    this.noise[start / HOP] = level.isSilent ? Infinity : DISTORTION ** 2 * this.power + NOISE_FLOOR ** 2;
    this.novelty[start / HOP] = clamp((aperiodicity.value - from) / (full - from), 0, 1);
    this.isCutOff[start / HOP] = Number(this.isSilent && level.isCutOff);
    this.now += HOP;
  }
}

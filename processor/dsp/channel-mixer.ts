import { ALL_CHANNELS } from '../../music/input-channel';
import type { Hertz, Seconds } from '../../music/units';
import { SustainMeter } from './sustain-meter';

/** The time constant of the running sums. */
const MEMORY: Seconds = 0.25;
/** The sides are compared below this, where a bass is strong and a click is not. */
const LOWS: Hertz = 300;
/** A side becomes the leading one when it has four times the other's strength, and at least 1/20 of the other's recent peak. */
const TAKEOVER = { now: 4, lately: 1 / 20 };
/** That peak fades by 2 dB a second, so that a click does not take over when the bass rests. */
const PEAK_MEMORY: Seconds = 2.1;
/** However short its sounds are, a side counts for this much, so that dead notes still lead beside hiss. */
const LEAST_WEIGHT = 1e-5;
const DC_MEMORY: Seconds = 0.1;
/** In a live input, anything beyond this is not audio, and would ring in the filters for seconds. */
const LOUDEST = 8;
const DENORMAL_GUARD = 1e-20;
const POWER_FLOOR = 1e-30;

class Side {
  /** Without DC, which would pass for signal on a silent side. */
  readonly samples: Float32Array;
  readonly lows: Float32Array;
  /** Leaky sums of the squares of both. */
  power = POWER_FLOOR;
  lowPower = POWER_FLOOR;
  /** How much its lows count: little if they are a small part of it, or never last, as with a click. */
  weight = 0.5;
  private readonly sustain: SustainMeter;
  private offset = 0;
  private firstPole = 0;
  private secondPole = 0;

  constructor(
    longestBlock: number,
    private readonly rate: Hertz,
    private readonly loudest: number,
  ) {
    this.sustain = new SustainMeter(rate);
    this.samples = new Float32Array(longestBlock);
    this.lows = new Float32Array(longestBlock);
  }

  /** Sums every second channel, from the `first`. */
  read(channels: readonly Float32Array[], first: number, start: number, length: number): void {
    const { samples, lows, rate, loudest, sustain } = this;
    const decay = Math.exp(-length / (MEMORY * rate));
    const dcSpeed = 1 / (DC_MEMORY * rate);
    const lowPassSpeed = 1 - Math.exp((-2 * Math.PI * LOWS) / rate);
    samples.fill(0);
    for (let channel = first; channel < channels.length; channel += 2)
      for (let i = 0, input = channels[channel]; i < length; i++) samples[i] += sane(input[start + i], loudest);
    let offset = this.offset + DENORMAL_GUARD;
    let firstPole = this.firstPole + DENORMAL_GUARD;
    let { secondPole } = this;
    let power = decay * this.power + POWER_FLOOR;
    let lowPower = decay * this.lowPower + POWER_FLOOR;
    for (let i = 0; i < length; i++) {
      offset += dcSpeed * (samples[i] -= offset);
      firstPole += lowPassSpeed * (samples[i] - firstPole);
      lows[i] = secondPole += lowPassSpeed * (firstPole - secondPole);
      power += samples[i] * samples[i];
      lowPower += secondPole * secondPole;
    }
    sustain.process(lows, length);
    this.weight = Math.sqrt(lowPower / power) * Math.max(LEAST_WEIGHT, sustain.share * sustain.share);
    this.power = power;
    this.lowPower = lowPower;
    this.offset = offset;
    this.firstPole = firstPole;
    this.secondPole = secondPole;
  }
}

/**
 * Makes one channel from a bass that may be on either side, on both, or on both in opposite polarity.
 * Further channels are folded onto the two sides.
 * The stronger side leads, and the other is added as far as it is the same signal, so all four cases come out at the
 * same level, and something else on the other side is left out.
 */
export class ChannelMixer {
  /** The index of the only channel that is used. A mono signal counts as both left and right. */
  channel = ALL_CHANNELS;
  /** The leaky sum of the product of the sides' lows. */
  private product = 0;
  private isLeftLeading = true;
  private leadingPeak = 0;
  private readonly left: Side;
  private readonly right: Side;

  /** A sample beyond `loudest` counts as zero. */
  constructor(
    longestBlock: number,
    private readonly rate: Hertz,
    private readonly loudest: number = LOUDEST,
  ) {
    this.left = new Side(longestBlock, rate, loudest);
    this.right = new Side(longestBlock, rate, loudest);
  }

  /** Mixes the samples from `start` to `end` into the beginning of `mono`. No channels are silence. */
  mix(channels: readonly Float32Array[], start: number, end: number, mono: Float32Array): void {
    const index = channels.length === 1 && this.channel < 2 ? 0 : this.channel;
    if (channels.length === 0 || index >= channels.length) mono.fill(0, 0, end - start);
    else if (index === ALL_CHANNELS) this.mixStereo(channels, start, end, mono);
    else for (let i = start, only = channels[index]; i < end; i++) mono[i - start] = sane(only[i], this.loudest);
  }

  private mixStereo(channels: readonly Float32Array[], start: number, end: number, mono: Float32Array): void {
    const { left, right } = this;
    const length = end - start;
    left.read(channels, 0, start, length);
    right.read(channels, 1, start, length);
    let product = Math.exp(-length / (MEMORY * this.rate)) * this.product + POWER_FLOOR;
    for (let i = 0; i < length; i++) product += left.lows[i] * right.lows[i];
    this.product = product;
    this.chooseLead(length);
    const { isLeftLeading } = this;
    // The leading side keeps its polarity. The other counts by its coherence with it.
    const coherence = (product * product) / (left.lowPower * right.lowPower);
    const ratio = product / (isLeftLeading ? left : right).lowPower;
    const leadingGain = 1 / (1 + coherence * ratio * ratio);
    const otherGain = coherence * ratio * leadingGain;
    const leftGain = isLeftLeading ? leadingGain : otherGain;
    const rightGain = isLeftLeading ? otherGain : leadingGain;
    for (let i = 0; i < length; i++) mono[i] = leftGain * left.samples[i] + rightGain * right.samples[i];
  }

  private chooseLead(length: number): void {
    const leading = this.isLeftLeading ? this.left : this.right;
    const other = this.isLeftLeading ? this.right : this.left;
    const decay = Math.exp(-length / (PEAK_MEMORY * this.rate));
    this.leadingPeak = Math.max(leading.lowPower, decay * this.leadingPeak);
    const claim = (other.lowPower * other.weight) / leading.weight;
    if (claim <= TAKEOVER.now * leading.lowPower || claim <= TAKEOVER.lately * this.leadingPeak) return;
    this.isLeftLeading = !this.isLeftLeading;
    this.leadingPeak = 0;
  }
}

/** NaN fails the comparison too. */
function sane(sample: number, loudest: number): number {
  return Math.abs(sample) < loudest ? sample : 0;
}

import { ALL_CHANNELS } from '../../music/input-channel';

/** The running sums' decay per sample: a time constant of a quarter of a second at 48 kHz. */
const DECAY = 1 - 1 / 12_000;
/** The sides are compared below about 300 Hz, where a bass is strong and a click is not. */
const LOW_PASS_SPEED = 1 / 25;
/** A side becomes the leading one when it has four times the other's power, and at least 1/20 of the other's recent peak. */
const TAKEOVER = { now: 4, lately: 1 / 20 };
/** That memory fades by 2 dB a second, so that a click does not take over when the bass rests. */
const LEAD_DECAY = 1 - 1 / 100_000;
/** The DC level is followed within about a tenth of a second at 48 kHz. */
const DC_SPEED = 1 / 5000;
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
  private offset = 0;
  private firstPole = 0;
  private secondPole = 0;

  constructor(
    longestBlock: number,
    private readonly loudest: number,
  ) {
    this.samples = new Float32Array(longestBlock);
    this.lows = new Float32Array(longestBlock);
  }

  /** Sums every second channel, from the `first`. */
  read(channels: readonly Float32Array[], first: number, start: number, length: number): void {
    const { samples, lows, loudest } = this;
    samples.fill(0);
    for (let channel = first; channel < channels.length; channel += 2)
      for (let i = 0, input = channels[channel]; i < length; i++) samples[i] += sane(input[start + i], loudest);
    let offset = this.offset + DENORMAL_GUARD;
    let firstPole = this.firstPole + DENORMAL_GUARD;
    let { secondPole } = this;
    let power = DECAY ** length * this.power + POWER_FLOOR;
    let lowPower = DECAY ** length * this.lowPower + POWER_FLOOR;
    for (let i = 0; i < length; i++) {
      offset += DC_SPEED * (samples[i] -= offset);
      firstPole += LOW_PASS_SPEED * (samples[i] - firstPole);
      lows[i] = secondPole += LOW_PASS_SPEED * (firstPole - secondPole);
      power += samples[i] * samples[i];
      lowPower += secondPole * secondPole;
    }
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
    private readonly loudest: number = LOUDEST,
  ) {
    this.left = new Side(longestBlock, loudest);
    this.right = new Side(longestBlock, loudest);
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
    let product = DECAY ** length * this.product + POWER_FLOOR;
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
    this.leadingPeak = Math.max(leading.lowPower, LEAD_DECAY ** length * this.leadingPeak);
    // The lows of a click are a small part of it, and count for that much less.
    const claim = other.lowPower * Math.sqrt(other.lowPower / other.power);
    if (other.lowPower > TAKEOVER.now * leading.lowPower && claim > TAKEOVER.lately * this.leadingPeak)
      this.isLeftLeading = !this.isLeftLeading;
  }
}

/** NaN fails the comparison too. */
function sane(sample: number, loudest: number): number {
  return Math.abs(sample) < loudest ? sample : 0;
}

import { ALL_CHANNELS } from '../../music/input-channel';

/** The running sums' decay per sample: a time constant of a quarter of a second at 48 kHz. */
const DECAY = 1 - 1 / 12_000;
/** The DC level is followed within about a tenth of a second at 48 kHz. */
const DC_SPEED = 1 / 5000;
/** Anything beyond this is not audio, and would ring in the filters for seconds. */
const LOUDEST = 8;

/**
 * Makes one channel from a bass that may be on either side, on both, or on both in opposite polarity.
 * Further channels are folded onto the two sides.
 * Each side is weighted by its share of the signal, so all four cases come out at the same level.
 */
export class ChannelMixer {
  /** The index of the only channel that is used. A mono signal counts as both left and right. */
  channel = ALL_CHANNELS;
  /** Leaky sums of left², right² and left × right. */
  private leftPower = 0;
  private rightPower = 0;
  private product = 0;
  private isLeftLeading = true;
  /** Each side without its DC, which would pass for signal on a silent side. */
  private readonly left: Float32Array;
  private readonly right: Float32Array;
  private leftOffset = 0;
  private rightOffset = 0;

  constructor(longestBlock: number) {
    this.left = new Float32Array(longestBlock);
    this.right = new Float32Array(longestBlock);
  }

  /** Mixes the samples from `start` to `end` into the beginning of `mono`. No channels are silence. */
  mix(channels: readonly Float32Array[], start: number, end: number, mono: Float32Array): void {
    const index = channels.length === 1 && this.channel < 2 ? 0 : this.channel;
    if (channels.length === 0 || index >= channels.length) mono.fill(0, 0, end - start);
    else if (index === ALL_CHANNELS) this.mixStereo(channels, start, end, mono);
    else for (let i = start, only = channels[index]; i < end; i++) mono[i - start] = sane(only[i]);
  }

  private mixStereo(channels: readonly Float32Array[], start: number, end: number, mono: Float32Array): void {
    const { left, right } = this;
    const length = end - start;
    left.fill(0);
    right.fill(0);
    for (let channel = 0; channel < channels.length; channel++) {
      const side = channel % 2 === 0 ? left : right;
      const samples = channels[channel];
      for (let i = 0; i < length; i++) side[i] += sane(samples[start + i]);
    }
    const kept = DECAY ** length;
    let leftPower = kept * this.leftPower + 1e-30;
    let rightPower = kept * this.rightPower + 1e-30;
    let product = kept * this.product + 1e-30;
    let leftOffset = this.leftOffset + 1e-20;
    let rightOffset = this.rightOffset + 1e-20;
    for (let i = 0; i < length; i++) {
      const x = (left[i] -= leftOffset);
      const y = (right[i] -= rightOffset);
      leftOffset += DC_SPEED * x;
      rightOffset += DC_SPEED * y;
      leftPower += x * x;
      rightPower += y * y;
      product += x * y;
    }
    this.leftOffset = leftOffset;
    this.rightOffset = rightOffset;
    this.leftPower = leftPower;
    this.rightPower = rightPower;
    this.product = product;

    // The leading side keeps its polarity, and keeps the lead until it is clearly the weaker.
    this.isLeftLeading = this.isLeftLeading ? 4 * leftPower > rightPower : leftPower > 4 * rightPower;
    const scale = 1 / (leftPower + rightPower);
    const leftGain = scale * (this.isLeftLeading ? leftPower : product);
    const rightGain = scale * (this.isLeftLeading ? product : rightPower);
    for (let i = 0; i < length; i++) mono[i] = leftGain * left[i] + rightGain * right[i];
  }
}

/** NaN fails the comparison too. */
function sane(sample: number): number {
  return Math.abs(sample) < LOUDEST ? sample : 0;
}

/** How much of what is known about the two sides survives each sample: about a quarter of a second at 48 kHz. */
const MEMORY = 1 - 1 / 12_000;
/** Anything beyond this is not audio, and would ring in the filters for seconds. */
const LOUDEST = 8;

/**
 * Makes one channel from a bass that may be on either side, on both, or on both in opposite polarity.
 * Each side is weighted by its share of the signal, so all four cases come out at the same level.
 */
export class ChannelMixer {
  /** Running sums of left², right² and left × right. */
  private readonly sums = new Float64Array(3);
  private isLeftLeading = true;

  /** Mixes the samples from `start` to `end` into the beginning of `mono`. No channels are silence. */
  mix(channels: readonly Float32Array[], start: number, end: number, mono: Float32Array): void {
    if (channels.length === 0) mono.fill(0, 0, end - start);
    else if (channels.length > 1) this.mixStereo(channels[0], channels[1], start, end, mono);
    else for (let i = start; i < end; i++) mono[i - start] = sane(channels[0][i]);
  }

  private mixStereo(left: Float32Array, right: Float32Array, start: number, end: number, mono: Float32Array): void {
    const { sums } = this;
    const kept = MEMORY ** (end - start);
    let leftPower = kept * sums[0] + 1e-30;
    let rightPower = kept * sums[1] + 1e-30;
    let product = kept * sums[2] + 1e-30;
    for (let i = start; i < end; i++) {
      const x = sane(left[i]);
      const y = sane(right[i]);
      leftPower += x * x;
      rightPower += y * y;
      product += x * y;
    }
    sums[0] = leftPower;
    sums[1] = rightPower;
    sums[2] = product;

    // The leading side keeps its polarity, and keeps the lead until it is clearly the weaker.
    this.isLeftLeading = this.isLeftLeading ? 4 * leftPower > rightPower : leftPower > 4 * rightPower;
    const scale = 1 / (leftPower + rightPower);
    const leftGain = scale * (this.isLeftLeading ? leftPower : product);
    const rightGain = scale * (this.isLeftLeading ? product : rightPower);
    for (let i = start; i < end; i++) mono[i - start] = leftGain * sane(left[i]) + rightGain * sane(right[i]);
  }
}

/** NaN fails the comparison too. */
function sane(sample: number): number {
  return Math.abs(sample) < LOUDEST ? sample : 0;
}

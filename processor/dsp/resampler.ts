import type { Hertz } from '../../music/units';

/** Zero crossings of the windowed sinc on each side of its centre. */
const LOBES = 6;
const PHASES = 128;
/** The pass band ends at this share of the lower Nyquist frequency. */
const PASS_BAND = 0.85;
/** What is pushed is copied, so a long signal is pushed this much at a time. */
const PIECE = 1 << 16;

/** `length` is even. It is about twice as fast when the engine knows that the indices are integers. */
function dotProduct(a: Float32Array, aStart: number, b: Float32Array, bStart: number, length: number): number {
  let even = 0;
  let odd = 0;
  for (let i = aStart, k = bStart, end = (aStart + length) | 0; i < end; i = (i + 2) | 0, k = (k + 2) | 0) {
    even += a[i] * b[k];
    odd += a[(i + 1) | 0] * b[(k + 1) | 0];
  }
  return even + odd;
}

/** Changes a stream's sample rate without shifting it in time. It looks ahead, so it is for takes only. */
export class Resampler {
  private readonly step: number;
  private readonly reach: number;
  private readonly taps: Float32Array;
  private pending: Float32Array;
  /** The index in the whole input of `pending[0]`. */
  private pendingStart: number;
  private produced = 0;

  constructor(from: Hertz, to: Hertz) {
    this.step = from / to;
    const cutoff = PASS_BAND * Math.min(1, to / from);
    this.reach = Math.ceil(LOBES / cutoff);
    this.taps = new Float32Array((PHASES + 1) * 2 * this.reach).map((_, i) => {
      const phase = Math.floor(i / (2 * this.reach)) / PHASES;
      const distance = (i % (2 * this.reach)) - this.reach + 1 - phase;
      const angle = Math.PI * cutoff * distance;
      const window = Math.cos((Math.PI * distance) / (2 * this.reach)) ** 2;
      return cutoff * window * (angle === 0 ? 1 : Math.sin(angle) / angle);
    });
    this.pending = new Float32Array(this.reach);
    this.pendingStart = -this.reach;
  }

  /** Returns as much output as the input so far determines. */
  push(chunk: Float32Array): Float32Array {
    const { step, reach, taps, pendingStart, produced } = this;
    const input = new Float32Array(this.pending.length + chunk.length);
    input.set(this.pending);
    input.set(chunk, this.pending.length);
    const output = new Float32Array(Math.max(0, Math.ceil((pendingStart + input.length - reach) / step) - produced));
    for (let i = 0; i < output.length; i++) {
      const position = (produced + i) * step - pendingStart;
      const whole = Math.min(Math.floor(position), input.length - reach - 1);
      const row = Math.round((position - whole) * PHASES) * 2 * reach;
      output[i] = dotProduct(taps, row | 0, input, (whole - reach + 1) | 0, (2 * reach) | 0);
    }
    this.produced += output.length;
    const spent = Math.max(0, Math.floor(this.produced * step) - pendingStart - reach);
    this.pending = input.slice(spent);
    this.pendingStart += spent;
    return output;
  }

  /** Returns the rest of the output, once the input has ended. */
  flush(): Float32Array {
    return this.push(new Float32Array(this.reach));
  }
}

export function resample(samples: Float32Array, from: Hertz, to: Hertz): Float32Array {
  const resampler = new Resampler(from, to);
  const pieces: Float32Array[] = [];
  for (let at = 0; at < samples.length; at += PIECE) pieces.push(resampler.push(samples.subarray(at, at + PIECE)));
  return concatenate([...pieces, resampler.flush()]);
}

export function concatenate(chunks: readonly Float32Array[]): Float32Array<ArrayBuffer> {
  const whole = new Float32Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let filled = 0;
  for (const chunk of chunks) {
    whole.set(chunk, filled);
    filled += chunk.length;
  }
  return whole;
}

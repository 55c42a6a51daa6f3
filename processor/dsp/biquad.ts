// Second-order filters, with the coefficients of Bristow-Johnson's cookbook.
import type { Decibels, Hertz } from '../../music/units';

/** Keeps a decaying state out of the denormal range, where arithmetic is slow. It is 400 dB below full scale. */
const DENORMAL_GUARD = 1e-20;

type Polynomial = readonly [number, number, number];

export class Biquad {
  private readonly b0: number;
  private readonly b1: number;
  private readonly b2: number;
  private readonly a1: number;
  private readonly a2: number;
  /** The two delays of the transposed direct form II. */
  private z1 = 0;
  private z2 = 0;

  private constructor([b0, b1, b2]: Polynomial, [a0, a1, a2]: Polynomial) {
    this.b0 = b0 / a0;
    this.b1 = b1 / a0;
    this.b2 = b2 / a0;
    this.a1 = a1 / a0;
    this.a2 = a2 / a0;
  }

  static lowPass(rate: Hertz, cutoff: Hertz, q: number = Math.SQRT1_2): Biquad {
    const { cos, poles } = prototype(rate, cutoff, q);
    return new Biquad([(1 - cos) / 2, 1 - cos, (1 - cos) / 2], poles);
  }

  static highPass(rate: Hertz, cutoff: Hertz, q: number = Math.SQRT1_2): Biquad {
    const { cos, poles } = prototype(rate, cutoff, q);
    return new Biquad([(1 + cos) / 2, -1 - cos, (1 + cos) / 2], poles);
  }

  static allPass(rate: Hertz, centre: Hertz, q: number): Biquad {
    const { poles } = prototype(rate, centre, q);
    return new Biquad([poles[2], poles[1], poles[0]], poles);
  }

  static peak(rate: Hertz, centre: Hertz, q: number, gain: Decibels): Biquad {
    const root = 10 ** (gain / 40);
    return new Biquad(prototype(rate, centre, q / root).poles, prototype(rate, centre, q * root).poles);
  }

  /** b0, b1, b2, a1 and a2, with a0 as 1. */
  get coefficients(): number[] {
    return [this.b0, this.b1, this.b2, this.a1, this.a2];
  }

  /** Filters the first `length` samples of `input` into `output`, which may be the same array. */
  process(input: Float32Array, output: Float32Array = input, length: number = input.length): void {
    const { b0, b1, b2, a1, a2 } = this;
    let { z1, z2 } = this;
    for (let i = 0; i < length; i++) {
      const x = input[i];
      const y = b0 * x + z1;
      z1 = b1 * x + z2 - a1 * y;
      z2 = b2 * x + DENORMAL_GUARD - a2 * y;
      output[i] = y;
    }
    this.z1 = z1;
    this.z2 = z2;
  }
}

function prototype(rate: Hertz, frequency: Hertz, q: number): { cos: number; poles: Polynomial } {
  const angle = (2 * Math.PI * frequency) / rate;
  const damping = Math.sin(angle) / (2 * q);
  const cos = Math.cos(angle);
  return { cos, poles: [1 + damping, -2 * cos, 1 - damping] };
}

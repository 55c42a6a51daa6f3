import type { Hertz, Samples, Seconds } from '../../../music/units';
import { Biquad } from '../../dsp/biquad';

/** Two periods of the lowest note, with room to spare. */
const LENGTH: Seconds = 0.12;
/** Above this, a string's partials are too sharp to tell its pitch. */
export const LOW_BAND: Hertz = 500;
/** Keeps ratios of levels finite in digital silence. */
const LEAST_LEVEL = 1e-9;

/** The last moments of the bass, in ring buffers: its low band, and the running sums of its energy and of that band's. */
export class StringHistory {
  /** How many have been heard. */
  frames: Samples = 0;
  /** The RMS, and that of the low band. */
  level = 0.5;
  lowLevel = 0.5;
  private head = 0;
  private readonly mask: number;
  private readonly lows: Float32Array;
  private readonly energies: Float64Array;
  private readonly lowEnergies: Float64Array;
  private readonly filter: Biquad;
  private readonly filtered: Float32Array;

  constructor(
    readonly rate: Hertz,
    longestSlice: Samples,
  ) {
    const size = 2 ** Math.ceil(Math.log2(LENGTH * rate));
    this.mask = size - 1;
    this.lows = new Float32Array(size);
    this.energies = new Float64Array(size);
    this.lowEnergies = new Float64Array(size);
    this.filter = Biquad.lowPass(rate, LOW_BAND);
    this.filtered = new Float32Array(longestSlice);
  }

  push(slice: Float32Array, length: Samples): void {
    const { lows, energies, lowEnergies, filtered, mask } = this;
    this.filter.process(slice, filtered, length);
    let { head } = this;
    for (let i = 0, energy = energies[head], lowEnergy = lowEnergies[head]; i < length; i++) {
      head = (head + 1) & mask;
      lows[head] = filtered[i];
      energies[head] = energy += slice[i] * slice[i];
      lowEnergies[head] = lowEnergy += filtered[i] * filtered[i];
    }
    this.head = head;
    this.frames += length;
  }

  /** The low band, so many frames before the last. */
  lowAt(age: Samples): number {
    const whole = age | 0;
    const later = this.lows[(this.head - whole) & this.mask];
    return later + (age - whole) * (this.lows[(this.head - whole - 1) & this.mask] - later);
  }

  /** Sets `level` and `lowLevel` from a whole number of the last frames. */
  measure(frames: Samples): void {
    const { energies, lowEnergies, head } = this;
    const first = (head - frames) & this.mask;
    this.level = Math.sqrt((energies[head] - energies[first]) / frames);
    this.lowLevel = LEAST_LEVEL + Math.sqrt((lowEnergies[head] - lowEnergies[first]) / frames);
  }
}

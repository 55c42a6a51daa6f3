import type { Hertz, Samples, Seconds } from '../../music/units';

/** A window holds a period of the low E. A sound lasts if it fills so many of them. */
const WINDOW: Seconds = 0.025;
const WINDOWS = 5;
const MEMORY: Seconds = 2;
const DECAY = Math.exp(-WINDOW / MEMORY);
const ENERGY_FLOOR = 1e-20;

/** Tells a signal of notes from one of clicks, by how much of its energy is still there a tenth of a second later. */
export class SustainMeter {
  /** From 0 for clicks to 1 for a steady tone. It is 1 until the first sound is over. */
  share = 1;
  private readonly windowLength: Samples;
  /** The energies of the last windows. The one at `newest` is still being filled. */
  private readonly energies = new Float64Array(WINDOWS);
  private newest = 0;
  private filled: Samples = 0;
  private lasting = ENERGY_FLOOR;
  private total = ENERGY_FLOOR;

  constructor(rate: Hertz) {
    this.windowLength = Math.round(WINDOW * rate);
  }

  process(samples: Float32Array, length: Samples): void {
    for (let i = 0; i < length; i++) {
      this.energies[this.newest] += samples[i] * samples[i];
      if (++this.filled === this.windowLength) this.closeWindow();
    }
  }

  private closeWindow(): void {
    const { energies } = this;
    const oldest = (this.newest + 1) % WINDOWS;
    let least = energies[0];
    for (let i = 1; i < WINDOWS; i++) least = Math.min(least, energies[i]);
    this.lasting = DECAY * this.lasting + least + ENERGY_FLOOR;
    this.total = DECAY * this.total + energies[oldest] + ENERGY_FLOOR;
    this.share = this.lasting / this.total;
    this.newest = oldest;
    this.filled = energies[oldest] = 0;
  }
}

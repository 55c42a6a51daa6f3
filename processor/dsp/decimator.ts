import type { Hertz } from '../../music/units';
import { ANALYSIS_RATE, HOP } from './analysis-rate';
import { Biquad } from './biquad';

const BANDWIDTH: Hertz = 4200;
/** The two sections of a fourth-order Butterworth filter, which delays the bass by a tenth of a millisecond. */
const SECTION_QS = [0.5412, 1.3066];
/** Takes out DC, and turns the phase of the lowest note by only a few degrees. */
const DC_CORNER: Hertz = 4;

export interface HopSink {
  /** `used` is how many samples of the current block it took to complete the hop. */
  processHop(hop: Float32Array, used: number): void;
}

/** Brings live input to the analysis rate without looking ahead, and hands it on a hop at a time. */
export class Decimator {
  private readonly filters: Biquad[];
  private readonly step: number;
  private readonly hop = new Float32Array(HOP);
  private filled = 0;
  /** Where the next output sample lies in the coming block. */
  private position = 0;
  private lastSample = 0;
  private dc = 0;

  constructor(rate: Hertz) {
    this.filters = SECTION_QS.map((q) => Biquad.lowPass(rate, Math.min(BANDWIDTH, 0.45 * rate), q));
    this.step = rate / ANALYSIS_RATE;
    this.position = this.step - 1;
  }

  /** Filters `block` in place. */
  process(block: Float32Array, length: number, sink: HopSink): void {
    const { hop, filters } = this;
    if (length === 0) return;
    for (let i = 0; i < filters.length; i++) filters[i].process(block, block, length);
    let { position, dc } = this;
    for (; position <= length - 1; position += this.step) {
      const after = Math.ceil(position);
      const before = after > 0 ? block[after - 1] : this.lastSample;
      const sample = block[after] + (after - position) * (before - block[after]);
      dc += (sample - dc) * ((2 * Math.PI * DC_CORNER) / ANALYSIS_RATE);
      hop[this.filled++] = sample - dc;
      if (this.filled < HOP) continue;
      this.filled = 0;
      sink.processHop(hop, after + 1);
    }
    this.position = position - length;
    this.lastSample = block[length - 1];
    this.dc = dc;
  }
}

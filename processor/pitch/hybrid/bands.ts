import type { Samples } from '../../../music/units';
import { ANALYSIS_RATE, HOP } from '../../dsp/analysis-rate';
import { Biquad } from '../../dsp/biquad';
import type { Heap } from '../../kernel/heap';
import { type Address, LANES, SECTION_WORDS } from '../../kernel/kernel';

/** The lowest pitch, tuned to A = 400 Hz and played half a semitone flat, with a hop to compare. */
const REACH: Samples = 544;
/** New hops are added behind the old, which are moved back only when this much has gathered. */
const SLACK: Samples = 16 * HOP;
const FRET_NOISE = 3;

const rumble = Biquad.highPass(ANALYSIS_RATE, 20, 0.5);
/** A filter for each band in each section. A band with none passes as it is. */
const SPLITTING = [
  [rumble, rumble, rumble, rumble],
  [
    Biquad.lowPass(ANALYSIS_RATE, 280),
    Biquad.lowPass(ANALYSIS_RATE, 1000),
    Biquad.highPass(ANALYSIS_RATE, 400, 0.5),
    Biquad.highPass(ANALYSIS_RATE, 1200),
  ],
];
const SMOOTHING = [
  [undefined, undefined, Biquad.lowPass(ANALYSIS_RATE, 1800), Biquad.lowPass(ANALYSIS_RATE, 600)],
  [undefined, undefined, undefined, Biquad.highPass(ANALYSIS_RATE, 40, 0.5)],
];

/** The recent signal in four bands, side by side: low, middle, bright, and the envelope of the fret noise above them. */
export class Bands {
  /** Where the newest hop lies. Earlier ones lie before it. */
  newest: Address;
  /** For each band, what the first half of the hop adds to its mean square, and then what the second half adds. */
  readonly powers = new Float64Array(2 * LANES);
  private readonly history: Address;
  private readonly splitting: Address;
  private readonly smoothing: Address;

  constructor(private readonly heap: Heap) {
    this.history = heap.allocate((REACH + SLACK) * LANES);
    this.newest = this.history + REACH * LANES;
    this.splitting = storeSections(heap, SPLITTING);
    this.smoothing = storeSections(heap, SMOOTHING);
  }

  hear(hop: Float32Array): void {
    const { floats, loops } = this.heap;
    const newest = this.makeRoom();
    for (let i = 0, at = newest; i < HOP; i++, at += LANES) {
      floats[at] = floats[at + 1] = floats[at + 2] = floats[at + 3] = hop[i];
    }
    loops.filter(newest, this.splitting, SPLITTING.length);
    this.measure();
    for (let at = newest + FRET_NOISE; at < newest + HOP * LANES; at += LANES) floats[at] = Math.abs(floats[at]);
    loops.filter(newest, this.smoothing, SMOOTHING.length);
  }

  private makeRoom(): Address {
    const { history } = this;
    this.newest += HOP * LANES;
    if (this.newest < history + (REACH + SLACK) * LANES) return this.newest;
    this.heap.floats.copyWithin(history, history + SLACK * LANES, this.newest);
    return (this.newest = history + REACH * LANES);
  }

  private measure(): void {
    const { floats } = this.heap;
    const half = (HOP / 2) * LANES;
    for (let band = 0; band < LANES; band++) {
      let early = 0;
      let late = 0;
      for (let at = this.newest + band; at < this.newest + half; at += LANES) {
        early += floats[at] * floats[at];
        late += floats[at + half] * floats[at + half];
      }
      this.powers[band] = early / HOP;
      this.powers[LANES + band] = late / HOP;
    }
  }
}

function storeSections(heap: Heap, sections: readonly (readonly (Biquad | undefined)[])[]): Address {
  const address = heap.allocate(sections.length * SECTION_WORDS);
  sections.forEach((filters, section) => {
    filters.forEach((filter, band) => {
      const first = address + section * SECTION_WORDS + band;
      (filter?.coefficients ?? [1]).forEach((value, i) => (heap.floats[first + i * LANES] = value));
    });
  });
  return address;
}

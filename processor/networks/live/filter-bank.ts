import type { Samples } from '../../../music/units';
import { ANALYSIS_RATE, HOP } from '../../dsp/analysis-rate';
import { Biquad } from '../../dsp/biquad';
import { LANES, SECTION_WORDS } from '../../kernel/constants';
import type { Heap } from '../../kernel/heap';
import type { Address } from '../../kernel/loops';

/** The longest lag: the lowest pitch at A = 400 Hz, half a semitone flat, with a margin of one hop. */
const LONGEST_LAG: Samples = 544;
/** New hops are appended to the history, which is moved back only when this much has gathered. */
const SLACK: Samples = 16 * HOP;

/** The SIMD lane of each band. */
export const BAND = { low: 0, middle: 1, bright: 2, fretNoise: 3 } as const;

const rumble = Biquad.highPass(ANALYSIS_RATE, 20, 0.5);
/** An upright's body, a room and a kick drum ring under this, and may be louder than the string. */
const boom = Biquad.highPass(ANALYSIS_RATE, 170);
/** Biquad sections in series, each with a filter for each band. `undefined` passes the band unchanged. */
const SPLITTING = [
  [rumble, boom, rumble, rumble],
  [
    Biquad.lowPass(ANALYSIS_RATE, 280),
    Biquad.lowPass(ANALYSIS_RATE, 1000),
    Biquad.highPass(ANALYSIS_RATE, 400, 0.5),
    Biquad.highPass(ANALYSIS_RATE, 1200),
  ],
];
/** These follow the rectification of the fret noise band. */
const SMOOTHING = [
  [undefined, undefined, Biquad.lowPass(ANALYSIS_RATE, 1800), Biquad.lowPass(ANALYSIS_RATE, 600)],
  [undefined, undefined, undefined, Biquad.highPass(ANALYSIS_RATE, 40, 0.5)],
];

/** The recent signal in four interleaved bands: low, middle, bright, and the envelope of the fret noise above them. */
export class FilterBank {
  /** Where the newest hop lies. Earlier ones lie before it. */
  newest: Address;
  /** What the first and the second half of the newest hop add to each band's mean square. */
  readonly earlyPowers = new Float64Array(LANES);
  readonly latePowers = new Float64Array(LANES);
  private readonly history: Address;
  private readonly splitting: Address;
  private readonly smoothing: Address;

  constructor(private readonly heap: Heap) {
    this.history = heap.allocate((LONGEST_LAG + SLACK) * LANES);
    this.newest = this.history + LONGEST_LAG * LANES;
    this.splitting = storeSections(heap, SPLITTING);
    this.smoothing = storeSections(heap, SMOOTHING);
  }

  process(hop: Float32Array): void {
    const { floats, loops } = this.heap;
    const newest = this.makeRoom();
    for (let i = 0, at = newest; i < HOP; i++, at += LANES) {
      floats[at] = floats[at + 1] = floats[at + 2] = floats[at + 3] = hop[i];
    }
    loops.filter(newest, this.splitting, SPLITTING.length);
    this.measurePowers();
    for (let at = newest + BAND.fretNoise; at < newest + HOP * LANES; at += LANES) floats[at] = Math.abs(floats[at]);
    loops.filter(newest, this.smoothing, SMOOTHING.length);
  }

  private makeRoom(): Address {
    const { history } = this;
    this.newest += HOP * LANES;
    if (this.newest < history + (LONGEST_LAG + SLACK) * LANES) return this.newest;
    this.heap.floats.copyWithin(history, history + SLACK * LANES, this.newest);
    return (this.newest = history + LONGEST_LAG * LANES);
  }

  private measurePowers(): void {
    const { floats } = this.heap;
    const half = (HOP / 2) * LANES;
    for (let band = 0; band < LANES; band++) {
      let early = 0;
      let late = 0;
      for (let at = this.newest + band; at < this.newest + half; at += LANES) {
        early += floats[at] * floats[at];
        late += floats[at + half] * floats[at + half];
      }
      this.earlyPowers[band] = early / HOP;
      this.latePowers[band] = late / HOP;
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

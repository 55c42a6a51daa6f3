import type { Samples, Seconds } from '../../../music/units';
import { ANALYSIS_RATE, HOP } from '../analysis-rate';

/** The attack is placed to within a cell: two thirds of a millisecond. */
const CELL: Samples = 8;
const CELLS = 288;
/** In cells. The peak of the 5 ms after a candidate is compared with that of the longest period before it. */
const AFTER = 8;
const BEFORE = 52;
/** The attack cannot begin under this share of the note's peak. */
const FLOOR = 0.1;
const CLEAR_RISE = 1.4;
/** The weight of the first difference. It stresses high frequencies, since a pluck is brighter than a ringing note. */
const PRE_EMPHASIS = 8;

/** Finds in the waveform when the latest attack came, and how strong it was. */
export class AttackMeter {
  /** From the attack to now, and the largest sample since. */
  age: Seconds = 0;
  peak = 0;
  /** Peaks of each cell, oldest first: of the signal, and of the pre-emphasised signal. */
  private readonly sizes = new Float32Array(CELLS);
  private readonly edges = new Float32Array(CELLS);
  private lastSample = 0;

  process(hop: Float32Array): void {
    const { sizes, edges } = this;
    sizes.copyWithin(0, HOP / CELL);
    edges.copyWithin(0, HOP / CELL);
    for (let cell = CELLS - HOP / CELL, i = 0; cell < CELLS; cell++) {
      let size = 0;
      let edge = 0;
      for (const end = i + CELL; i < end; i++) {
        size = Math.max(size, Math.abs(hop[i]));
        edge = Math.max(edge, Math.abs(hop[i]) + PRE_EMPHASIS * Math.abs(hop[i] - this.lastSample));
        this.lastSample = hop[i];
      }
      sizes[cell] = size;
      edges[cell] = edge;
    }
  }

  /** Looks for the attack of a note thought to be `guess` old. A note with no attack, a slur, keeps that age. */
  measure(guess: Seconds): void {
    const { edges } = this;
    const guessed = Math.min(CELLS - BEFORE, Math.round((guess * ANALYSIS_RATE) / CELL));
    const earliest = Math.max(BEFORE, CELLS - guessed - BEFORE);
    const floor = FLOOR * largest(edges, CELLS - guessed - 1, CELLS);
    let attack = CELLS - guessed;
    let steepest = CLEAR_RISE;
    for (let cell = earliest; cell < CELLS; cell++) {
      const before = Math.max(floor, largest(edges, cell - BEFORE, cell));
      if (edges[cell] <= before) continue;
      const rise = largest(edges, cell, Math.min(CELLS, cell + AFTER)) / before;
      if (rise <= steepest) continue;
      steepest = rise;
      attack = cell;
    }
    this.age = ((CELLS - attack) * CELL) / ANALYSIS_RATE;
    this.peak = largest(this.sizes, attack - 1, CELLS);
  }
}

function largest(values: Float32Array, from: number, until: number): number {
  let result = 0;
  for (let i = from; i < until; i++) result = Math.max(result, values[i]);
  return result;
}

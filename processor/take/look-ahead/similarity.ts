// The self-similarity of a take: for a passage, the others in which the network has heard the same line and rhythm.
import type { Seconds } from '../../../music/units';
import { clamp } from '../../../util/math';
import { pickPeaks } from '../../dsp/peaks';
import type { Posteriors } from '../../networks/look-ahead/posteriors';
import { FRAME_SECONDS } from '../../networks/look-ahead/shape';

export interface Repeat {
  /** In frames. It is negative for an earlier passage. */
  readonly lag: number;
  /** From 0 to 1. */
  readonly similarity: number;
}

/** Every second frame is compared, at every second lag, which is a quarter of the work. */
const STEP = 2;
const BLOCK_STEPS = 12;
export const BLOCK_FRAMES = STEP * BLOCK_STEPS;
/** A block is judged by the passage around it, of about a bar. */
const PASSAGE_BLOCKS = 9;
const FARTHEST: Seconds = 30;
const REACH = Math.round(FARTHEST / FRAME_SECONDS / STEP);
/** No two repeats are closer than a fast sixteenth. */
const CLOSEST_STEPS = 4;
/** At the ends of the take, this share of a passage must lie within it. */
const LEAST_OVERLAP = 0.5;
/** Added to the energy of a passage's onsets, so that two with next to none are not alike in rhythm. */
const FAINT_ENERGY = 0.05;

/** Sums over a block, for each lag from `-REACH` to `REACH`. */
interface Products {
  readonly pitch: Float32Array;
  readonly rhythm: Float32Array;
}

/** It compares the square roots of probabilities, whose products sum to 1 for equal distributions. */
export class SelfSimilarity {
  private readonly length: number;
  private readonly pitches: Uint8Array;
  private readonly held: Float32Array;
  private readonly resting: Float32Array;
  private readonly onsets: Float32Array;
  /** The running sum of the squares of `onsets`. */
  private readonly energies: Float64Array;
  private readonly products = new Map<number, Products>();

  constructor({ contenders: [likeliest], noNote }: Posteriors, onsetTrack: Float32Array) {
    const isKept = (_: number, frame: number): boolean => frame % STEP === 0;
    const smoothed = onsetTrack.map((p, i) => ((onsetTrack[i - 1] ?? 0) + 2 * p + (onsetTrack[i + 1] ?? 0)) / 4);
    this.pitches = likeliest.pitches.filter(isKept);
    this.held = noNote.filter(isKept).map((p) => Math.sqrt(Math.max(0, 1 - p)));
    this.resting = noNote.filter(isKept).map(Math.sqrt);
    this.onsets = smoothed.filter(isKept).map(Math.sqrt);
    this.length = this.onsets.length;
    this.energies = new Float64Array(this.length + 1);
    this.onsets.forEach((value, i) => (this.energies[i + 1] = this.energies[i] + value ** 2));
  }

  /** The repeats of a block that are more similar than `least`, the best first. It is quickest if blocks come in order. */
  repeatsOf(block: number, least: number): Repeat[] {
    const { length, energies } = this;
    const firstBlock = block - (PASSAGE_BLOCKS - 1) / 2;
    const [pitch, rhythm] = [new Float32Array(2 * REACH + 1), new Float32Array(2 * REACH + 1)];
    for (let each = firstBlock; each < firstBlock + PASSAGE_BLOCKS; each++) {
      const products = this.productsOf(each);
      for (let i = 0; i < pitch.length; i++) {
        pitch[i] += products.pitch[i];
        rhythm[i] += products.rhythm[i];
      }
    }
    for (const each of this.products.keys()) if (each < firstBlock) this.products.delete(each);
    const [start, size] = [firstBlock * BLOCK_STEPS, PASSAGE_BLOCKS * BLOCK_STEPS];
    const energyOf = (from: number, until: number): number => energies[until] - energies[from] + FAINT_ENERGY;
    const similarities = pitch.map((_, i) => {
      const lag = i - REACH;
      const from = clamp(start, Math.max(0, -lag), length);
      const until = Math.min(start + size, length, length - lag);
      if (until - from < LEAST_OVERLAP * size) return 0;
      const cosine = rhythm[i] / Math.sqrt(energyOf(from, until) * energyOf(from + lag, until + lag));
      return (pitch[i] / (until - from) + cosine) / 2;
    });
    return pickPeaks(similarities, CLOSEST_STEPS, () => least)
      .map((i) => ({ lag: STEP * (i - REACH), similarity: similarities[i] }))
      .filter(({ lag }) => Math.abs(lag) > STEP * CLOSEST_STEPS)
      .sort((a, b) => b.similarity - a.similarity);
  }

  private productsOf(block: number): Products {
    const known = this.products.get(block);
    if (known) return known;
    const { length, pitches, held, resting, onsets } = this;
    const [pitch, rhythm] = [new Float32Array(2 * REACH + 1), new Float32Array(2 * REACH + 1)];
    for (let here = Math.max(0, block * BLOCK_STEPS); here < Math.min(length, (block + 1) * BLOCK_STEPS); here++) {
      for (let there = Math.max(0, here - REACH); there < Math.min(length, here + REACH + 1); there++) {
        const together = pitches[here] === pitches[there] ? held[here] * held[there] : 0;
        pitch[there - here + REACH] += together + resting[here] * resting[there];
        rhythm[there - here + REACH] += onsets[here] * onsets[there];
      }
    }
    this.products.set(block, { pitch, rhythm });
    return { pitch, rhythm };
  }
}

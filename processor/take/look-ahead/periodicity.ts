import type { Seconds, Semitones } from '../../../music/units';
import { HOP } from '../../dsp/analysis-rate';
import { CURVATURE, DISSIMILARITY, ENERGY_GROWTH, FEATURE_WORDS, LANES, SLOPE } from '../../kernel/constants';
import { Heap } from '../../kernel/heap';
import type { Address } from '../../kernel/loops';
import type { Plan } from '../../network/plan';
import { Correlations } from '../../pitch/hybrid/correlations';
import { FilterBank } from '../../pitch/hybrid/filter-bank';
import { CORRELATION_INPUTS, PITCH_COUNT } from '../../pitch/hybrid/shape';
import { FRAME } from './shape';

const WINDOW_LENGTHS: readonly Seconds[] = [0.007, 0.016, 0.045];
const [SHORT, MIDDLE, LONG] = [0, 1, 2];
const EVERY_KIND = [DISSIMILARITY, SLOPE, CURVATURE, ENERGY_GROWTH];
/** What is read, by its distance in frames: the sound before the moment, how its period breaks, and the sound after. */
const READINGS = [
  { frames: -5, window: MIDDLE, kinds: EVERY_KIND },
  { frames: -5, window: LONG, kinds: EVERY_KIND },
  ...[-3, -2, -1, 0].map((frames) => ({ frames, window: SHORT, kinds: [DISSIMILARITY, ENERGY_GROWTH] })),
  { frames: 1, window: MIDDLE, kinds: EVERY_KIND },
].flatMap(({ frames, window, kinds }) => kinds.map((kind) => ({ frames, word: window * FEATURE_WORDS + kind })));
const [EARLIEST, LATEST] = [-5, 1];
const KEPT_FRAMES = 8;
const COLUMN_WORDS = PITCH_COUNT * CORRELATION_INPUTS;
const HEAP_WORDS = 32_768;

/** The live tracker's correlations, run over the recording backward: each moment against one period later. */
export class Periodicity {
  private readonly heap = new Heap(HEAP_WORDS);
  private readonly filterBank = new FilterBank(this.heap);
  private readonly correlations = new Correlations(this.heap, this.filterBank);
  private readonly columns = this.heap.allocate(KEPT_FRAMES * COLUMN_WORDS);
  private readonly hop = new Float32Array(HOP);
  private nextFrame: number;

  constructor(
    private readonly samples: Float32Array,
    tuning: Semitones,
    lastFrame: number,
  ) {
    WINDOW_LENGTHS.forEach((length, i) => this.correlations.setWindow(i, length));
    this.correlations.tune(tuning);
    this.nextFrame = lastFrame + LATEST;
  }

  /** Writes the first inputs of each pitch. Frames must come from the last to the first. */
  write(frame: number, { pitchInputs, stride }: Plan, activations: Float32Array): void {
    const { floats } = this.heap;
    while (this.nextFrame >= frame + EARLIEST) this.measure(this.nextFrame--);
    for (let reading = 0; reading < READINGS.length; reading++) {
      let from = this.columnOf(frame + READINGS[reading].frames) + READINGS[reading].word;
      let to = pitchInputs + reading * LANES;
      for (let row = 0; row < PITCH_COUNT; row++, from += CORRELATION_INPUTS, to += stride) {
        activations[to] = floats[from];
        activations[to + 1] = floats[from + 1];
        activations[to + 2] = floats[from + 2];
        activations[to + 3] = floats[from + 3];
      }
    }
  }

  private columnOf(frame: number): Address {
    return this.columns + (frame & (KEPT_FRAMES - 1)) * COLUMN_WORDS;
  }

  private measure(frame: number): void {
    const { samples, hop } = this;
    for (let at = (frame + 1) * FRAME - 1; at >= frame * FRAME;) {
      for (let i = 0; i < HOP; i++, at--) hop[i] = at >= 0 && at < samples.length ? samples[at] : 0;
      this.filterBank.process(hop);
      this.correlations.update();
    }
    this.correlations.write(this.columnOf(frame), CORRELATION_INPUTS);
  }
}

import type { Seconds, Semitones } from '../../../music/units';
import { HOP } from '../../dsp/analysis-rate';
import { CURVATURE, DISSIMILARITY, ENERGY_GROWTH, FEATURE_WORDS, LANES, SLOPE } from '../../kernel/constants';
import type { Heap } from '../../kernel/heap';
import type { Address } from '../../kernel/loops';
import { Correlations } from '../live/correlations';
import { FilterBank } from '../live/filter-bank';
import { CORRELATION_INPUTS, PITCH_COUNT } from '../live/shape';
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

/** The live tracker's correlations, run over the recording backward: each moment against one period later. */
export class Periodicity {
  private readonly filterBank: FilterBank;
  private readonly correlations: Correlations;
  private readonly columns: Address;
  private readonly hop = new Float32Array(HOP);
  private nextFrame: number;

  constructor(
    private readonly heap: Heap,
    private readonly samples: Float32Array,
    tuning: Semitones,
    lastFrame: number,
  ) {
    this.filterBank = new FilterBank(heap);
    this.correlations = new Correlations(heap, this.filterBank);
    this.columns = heap.allocate(KEPT_FRAMES * COLUMN_WORDS);
    WINDOW_LENGTHS.forEach((length, i) => this.correlations.setWindow(i, length));
    this.correlations.tune(tuning);
    this.nextFrame = lastFrame + LATEST;
  }

  /** Writes its inputs for each pitch, `stride` apart. Frames must come from the last to the first. */
  write(frame: number, inputs: Address, stride: number): void {
    while (this.nextFrame >= frame + EARLIEST) this.measure(this.nextFrame--);
    READINGS.forEach(({ frames, word }, i) => {
      const from = this.columnOf(frame + frames) + word;
      this.heap.loops.copyRows(PITCH_COUNT, from, CORRELATION_INPUTS, inputs + i * LANES, stride, LANES);
    });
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

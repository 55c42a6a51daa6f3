import { frequencyOf } from '../../../music/pitch';
import type { Hertz, Samples, Semitones } from '../../../music/units';
import { Spectrum } from '../../dsp/spectrum';
import { LOWEST_PITCH } from '../live/shape';
import { FRAME_SECONDS } from './shape';

/** A bass's first partials lie low, and transforms are four times as cheap at this rate. */
export const LOW_RATE: Hertz = 3000;
/** From the lowest pitch up to 1.3 kHz. */
export const SEMITONE_COUNT = 68;
/** −75 dBFS. Whatever lies far under it reads as silence. */
export const POWER_FLOOR = 3e-8;

const LOW_FRAME: Samples = FRAME_SECONDS * LOW_RATE;
export const KEPT_FRAMES = 16;
const SEMITONES_PER_RATIO = 12 / Math.LN2;

/** The strongest component within each semitone, in one frame. */
export interface Column {
  frame: number;
  /** The natural logarithm of its power over the floor's. */
  readonly levels: Float32Array;
  /** Its bin of the transform. */
  readonly bins: Int32Array;
  /** The real and imaginary parts of every bin. */
  readonly transform: Float64Array;
}

/** A recording at the low rate, by semitones. The latest columns are cached. */
export class SemitoneSpectrogram {
  private readonly spectrum: Spectrum;
  /** The middle and the lower edge of each semitone, in bins. */
  private readonly centres: Float64Array;
  private readonly edges: Float64Array;
  private readonly columns: Column[];

  constructor(
    private readonly samples: Float32Array,
    tuning: Semitones,
    window: Samples,
    size: number,
  ) {
    const binOf = (semitone: number): number => (frequencyOf(LOWEST_PITCH + tuning + semitone) * size) / LOW_RATE;
    this.spectrum = new Spectrum(window, size);
    this.centres = new Float64Array(SEMITONE_COUNT).map((_, i) => binOf(i));
    this.edges = new Float64Array(SEMITONE_COUNT + 1).map((_, i) => binOf(i - 0.5));
    this.columns = Array.from({ length: KEPT_FRAMES }, () => ({
      frame: NaN,
      levels: new Float32Array(SEMITONE_COUNT),
      bins: new Int32Array(SEMITONE_COUNT),
      transform: new Float64Array(size),
    }));
  }

  column(frame: number): Column {
    const column = this.columns[frame & (KEPT_FRAMES - 1)];
    if (column.frame !== frame) this.measure(frame, column);
    return column;
  }

  /** Writes how far the instantaneous frequency of each component lies above its semitone. */
  measureDetunings(frame: number, detunings: Float32Array): void {
    const later = this.column(frame + 1).transform;
    const { bins, transform: now } = this.column(frame);
    const binsPerTurn = this.spectrum.size / LOW_FRAME;
    for (let semitone = 0, frequency = 0; semitone < SEMITONE_COUNT; semitone++) {
      const bin = bins[semitone];
      // Low semitones share their bins.
      if (semitone === 0 || bin !== bins[semitone - 1]) {
        const re = 2 * bin;
        const im = re + 1;
        const advance = Math.atan2(
          later[im] * now[re] - later[re] * now[im],
          later[re] * now[re] + later[im] * now[im],
        );
        const turns = advance / (2 * Math.PI) - bin / binsPerTurn;
        frequency = bin + (turns - Math.round(turns)) * binsPerTurn;
      }
      detunings[semitone] = SEMITONES_PER_RATIO * (frequency / this.centres[semitone] - 1);
    }
  }

  private measure(frame: number, column: Column): void {
    const { centres, edges, spectrum } = this;
    const { bins, levels, transform } = column;
    const power = spectrum.measure(this.samples, frame * LOW_FRAME);
    transform.set(spectrum.transform.subarray(0, transform.length));
    column.frame = frame;
    for (let semitone = 0; semitone < SEMITONE_COUNT; semitone++) {
      let bin = Math.round(centres[semitone]);
      for (let i = Math.ceil(edges[semitone]); i < edges[semitone + 1]; i++) if (power[i] > power[bin]) bin = i;
      const isShared = semitone > 0 && bin === bins[semitone - 1];
      bins[semitone] = bin;
      levels[semitone] = isShared ? levels[semitone - 1] : Math.log(1 + power[bin] / POWER_FLOOR);
    }
  }
}

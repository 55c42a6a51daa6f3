import { frequencyOf } from '../../../music/pitch';
import type { Hertz, Pitch } from '../../../music/units';
import { ANALYSIS_RATE } from '../../dsp/analysis-rate';
import { Spectrum } from '../../dsp/spectrum';
import { BAND_COUNT, WideBands } from '../../dsp/wide-bands';
import { FRAME } from './shape';

export const BINS_PER_SEMITONE = 3;
/** The pitch of the first bin. The last lies just under the top of the analysed band. */
export const LOWEST_BIN: Pitch = 17;
export const BIN_COUNT = 95 * BINS_PER_SEMITONE;

/** Levels of one frame, as natural logarithms of power. */
export interface Column {
  frame: number;
  /** Over 171 ms, which resolves the partials of low notes, and over 64 ms, which follows quick ones. */
  readonly fine: Float32Array;
  readonly quick: Float32Array;
  /** Wide bands over 21 ms, which show the noise of an attack. */
  readonly bands: Float32Array;
  loudest: number;
}

/** −140 dBFS, so that digital silence has a logarithm. */
const QUIET = 1e-14;
const CACHED_FRAMES = 32;

/** A recording on a log-frequency axis. Columns are computed on demand, and the recent ones cached. */
export class Spectrogram {
  private readonly fine = new Spectrum(2048, 2048);
  private readonly quick = new Spectrum(768, 1024);
  private readonly wideband = new WideBands();
  /** The frequency of each bin as a share of the sample rate, with one more at each end. */
  private readonly centres: Float32Array;
  private readonly columns: Column[] = Array.from({ length: CACHED_FRAMES }, () => ({
    frame: NaN,
    fine: new Float32Array(BIN_COUNT),
    quick: new Float32Array(BIN_COUNT),
    bands: new Float32Array(BAND_COUNT),
    loudest: 0,
  }));

  constructor(
    private readonly samples: Float32Array,
    reference: Hertz,
  ) {
    this.centres = new Float32Array(BIN_COUNT + 2).map((_, i) => {
      return frequencyOf(LOWEST_BIN + (i - 1) / BINS_PER_SEMITONE, reference) / ANALYSIS_RATE;
    });
  }

  column(frame: number): Column {
    const column = this.columns[frame & (CACHED_FRAMES - 1)];
    if (column.frame === frame) return column;
    column.frame = frame;
    column.loudest = this.gather(this.fine, frame, column.fine);
    this.gather(this.quick, frame, column.quick);
    const powers = this.wideband.measure(this.samples, frame * FRAME);
    for (let band = 0; band < BAND_COUNT; band++) column.bands[band] = Math.log(QUIET + powers[band]);
    return column;
  }

  /** Interpolates where the transform's bins are the wider, and takes their peak where they are the narrower. */
  private gather(spectrum: Spectrum, frame: number, levels: Float32Array): number {
    const { centres } = this;
    const power = spectrum.measure(this.samples, frame * FRAME);
    let loudest = -Infinity;
    for (let bin = 0; bin < BIN_COUNT; bin++) {
      const centre = Math.min(power.length - 2, centres[bin + 1] * spectrum.size);
      const below = Math.floor(centre);
      let level = power[below] + (centre - below) * (power[below + 1] - power[below]);
      const last = Math.min(power.length - 1, (centre + centres[bin + 2] * spectrum.size) / 2);
      for (let i = Math.ceil((centre + centres[bin] * spectrum.size) / 2); i <= last; i++)
        level = Math.max(level, power[i]);
      levels[bin] = Math.log(level + QUIET);
      loudest = Math.max(loudest, levels[bin]);
    }
    return loudest;
  }
}

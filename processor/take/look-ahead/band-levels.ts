import { Spectrum } from '../../dsp/spectrum';
import type { Address } from '../../kernel/loops';
import { CHANGE_SCALE, LEVEL_SCALE } from './partials';
import { POWER_FLOOR } from './semitone-spectrogram';
import { FRAME } from './shape';

/** In bins of 47 Hz. */
const BAND_EDGES = [1, 3, 6, 11, 19, 31, 49, 76, 112];
const BAND_COUNT = BAND_EDGES.length - 1;
/** The frames, from the latest, between which changes of level are read. */
const OFFSETS = [4, 1, 0, -1, -2, -5];
const KEPT_FRAMES = 16;

/** The level of wide bands over 21 ms, which shows the noise of an attack. */
export class BandLevels {
  private readonly spectrum = new Spectrum(256, 256);
  private readonly columns = Array.from({ length: KEPT_FRAMES }, () => ({
    frame: NaN,
    levels: new Float32Array(BAND_COUNT),
  }));

  constructor(private readonly samples: Float32Array) {}

  /** Writes the network's shared inputs. */
  write(frame: number, floats: Float32Array, sharedInputs: Address): void {
    const columns = OFFSETS.map((offset) => this.levelsAt(frame + offset));
    for (let band = 0, at = sharedInputs; band < BAND_COUNT; band++) {
      floats[at++] = LEVEL_SCALE * columns[1][band] - 1;
      for (let i = 1; i < columns.length; i++) floats[at++] = CHANGE_SCALE * (columns[i - 1][band] - columns[i][band]);
    }
  }

  /** Natural logarithms of the power over the floor's. */
  levelsAt(frame: number): Float32Array {
    const column = this.columns[frame & (KEPT_FRAMES - 1)];
    if (column.frame === frame) return column.levels;
    column.frame = frame;
    const power = this.spectrum.measure(this.samples, frame * FRAME);
    for (let band = 0; band < BAND_COUNT; band++) {
      let total = 0;
      for (let bin = BAND_EDGES[band]; bin < BAND_EDGES[band + 1]; bin++) total += power[bin];
      column.levels[band] = Math.log(1 + total / POWER_FLOOR);
    }
    return column.levels;
  }
}

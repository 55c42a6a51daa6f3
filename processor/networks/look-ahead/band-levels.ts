import { BAND_COUNT, WideBands } from '../../dsp/wide-bands';
import type { Address } from '../../kernel/loops';
import { CHANGE_SCALE, LEVEL_SCALE } from './partials';
import { KEPT_FRAMES, POWER_FLOOR } from './semitone-spectrogram';
import { FRAME } from './shape';

/** The frames, from the latest, between which changes of level are read. */
const OFFSETS = [4, 1, 0, -1, -2, -5];

/** The levels of the wide bands around each frame. */
export class BandLevels {
  private readonly bands = new WideBands();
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
    const powers = this.bands.measure(this.samples, frame * FRAME);
    for (let band = 0; band < BAND_COUNT; band++) column.levels[band] = Math.log(1 + powers[band] / POWER_FLOOR);
    return column.levels;
  }
}

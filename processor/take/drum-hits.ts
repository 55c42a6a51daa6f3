// The drums of a song, as the moments at which many bands grow louder at once.
import type { Seconds } from '../../music/units';
import { range } from '../../util/arrays';
import { sum } from '../../util/statistics';
import { largestNear, pickPeaks } from '../dsp/peaks';
import { BandLevels } from '../networks/look-ahead/band-levels';
import { FRAME, FRAME_SECONDS } from '../networks/look-ahead/shape';

/** No two hits are closer than a sixteenth at 200 beats a minute. */
const CLOSEST_FRAMES = 7;
/** A hit is this share of the strongest within a bar or so, which leaves the kick and the snare. */
const ACCENT = 0.5;
const BAR_FRAMES = 100;
/** The sum of the bands' rises, in natural logarithms of power: about 3 dB in each. */
const FAINTEST = 5;

export function findDrumHits(samples: Float32Array): Seconds[] {
  const bands = new BandLevels(samples);
  const flux = Float32Array.from(range(0, Math.floor(samples.length / FRAME)), (frame) => {
    const [earlier, before, after] = [-2, -1, 1].map((offset) => bands.levelsAt(frame + offset));
    return sum(after.map((level, band) => Math.max(0, level - Math.max(before[band], earlier[band]))));
  });
  const thresholdAt = (frame: number): number => Math.max(FAINTEST, ACCENT * largestNear(flux, frame, BAR_FRAMES));
  return pickPeaks(flux, CLOSEST_FRAMES, thresholdAt).map((frame) => frame * FRAME_SECONDS);
}

// The auditory model's measure of a pitch: the weighted sum of the peak-to-peak outputs of its partials' channels.
import { frequencyOf } from '../../../music/pitch';
import type { Pitch, Seconds } from '../../../music/units';
import { range } from '../../../util/arrays';
import { largest, smallest, sum } from '../../../util/statistics';
import { ANALYSIS_RATE, samplesIn } from '../../dsp/analysis-rate';
import type { MethodOptions } from '../method';
import { gammatone, hairCell } from './cochlea';

/** The filters run this long before a time range, to settle. */
const RUN_IN: Seconds = 0.05;

/** For any pitch, its salience in each of `parts` equal parts of a time range. */
export function salienceIn(
  samples: Float32Array,
  from: Seconds,
  until: Seconds,
  { instrument, settings }: MethodOptions,
  parts: number = 1,
): (pitch: Pitch) => number[] {
  const start = Math.max(0, samplesIn(from - RUN_IN));
  const segment = samples.subarray(start, samplesIn(until));
  const edges = range(0, parts).map((part) => samplesIn(from + (part * (until - from)) / parts) - start);
  const swings = new Map<Pitch, number[]>();
  const swingsOf = (channel: Pitch): number[] | undefined => {
    const centre = frequencyOf(channel, settings.referencePitch);
    if (!swings.has(channel) && centre < 0.45 * ANALYSIS_RATE) {
      const firing = hairCell(gammatone(segment, centre));
      const pieces = edges.slice(1).map((edge, part) => firing.subarray(edges[part], edge));
      swings.set(
        channel,
        pieces.map((piece) => Math.max(0, largest(piece, 0) - smallest(piece, 1))),
      );
    }
    return swings.get(channel);
  };
  return (pitch) => {
    const partials = instrument.harmonicWeights.map((_, i) => swingsOf(pitch + Math.round(12 * Math.log2(i + 1))));
    return range(0, parts - 1).map((part) =>
      sum(instrument.harmonicWeights.map((weight, i) => weight * (partials[i]?.[part] ?? 0))),
    );
  };
}

// The notes in one spectrum, after Félix (2018): whitening, and partials matched with the stiffness of a string.
import { frequencyOf, pitchOf } from '../../../music/pitch';
import type { Hertz, Pitch } from '../../../music/units';
import { minBy, range } from '../../../util/arrays';
import { sum } from '../../../util/statistics';
import { ANALYSIS_RATE } from '../../dsp/analysis-rate';
import { partialsOf, type SpectralPeak } from '../../dsp/partials';
import type { MethodOptions } from '../method';

/** The greatest inharmonicity coefficient B that is allowed for. */
const STIFFEST = 3e-3;
const MOST_PARTIALS = 8;
const FEWEST_PARTIALS = 4;
/** A peak must stand this many deviations over the mean of its octave, and within 50 dB of the highest. */
const PROMINENCE = 0.4;
const WEAKEST = 0.003;
/** A partial may lie this share of its frequency from where it is expected. */
const TOLERANCE = 0.012;
/** A fundamental must reach this share of the highest peak; one that is a partial of a lower note, that note's own. */
const FAINTEST = 0.08;
const SHARED = 1.2;

/** How many deviations a bin stands above the mean of the octave around it (eq. 14). */
function whitened(amplitudes: Float32Array, bin: number): number {
  const octave = amplitudes.subarray(
    Math.max(0, Math.min(bin - 8, Math.round(bin * Math.SQRT1_2))),
    Math.max(bin + 9, Math.round(bin * Math.SQRT2)),
  );
  let [total, squares] = [0, 0];
  for (const amplitude of octave) [total, squares] = [total + amplitude, squares + amplitude ** 2];
  const mean = total / octave.length;
  return (amplitudes[bin] - mean) / Math.sqrt(squares / octave.length - mean ** 2 + 1e-20);
}

/** For each partial from the second, the strongest peak between its harmonic place and its stiffest. */
function partialsAbove(fundamental: Hertz, peaks: readonly SpectralPeak[]): (SpectralPeak | undefined)[] {
  return range(2, Math.min(MOST_PARTIALS, Math.floor((0.42 * ANALYSIS_RATE) / fundamental))).map((n) => {
    const [lowest, highest] = [1 - TOLERANCE, Math.max(1 + TOLERANCE, Math.sqrt(1 + STIFFEST * (n * n - 1)))].map(
      (share) => share * n * fundamental,
    );
    const near = peaks.filter(({ frequency }) => frequency > lowest && frequency < highest);
    return near.length > 0 ? minBy(near, ({ amplitude }) => -amplitude) : undefined;
  });
}

/** Each note with the summed amplitude of its partials. */
export function pitchesIn(
  amplitudes: Float32Array,
  binWidth: Hertz,
  { instrument, settings }: MethodOptions,
): Map<Pitch, number> {
  const peaks = partialsOf(amplitudes, binWidth, WEAKEST).filter(({ bin }) => whitened(amplitudes, bin) > PROMINENCE);
  const highest = peaks.reduce((most, { amplitude }) => Math.max(most, amplitude), 0);
  const explained = new Map<SpectralPeak | undefined, number>();
  const notes = new Map<Pitch, number>();
  for (const peak of peaks) {
    const pitch = Math.round(pitchOf(peak.frequency, settings.referencePitch));
    const isInTune =
      Math.abs(peak.frequency - frequencyOf(pitch, settings.referencePitch)) < 0.02 * peak.frequency + binWidth / 2;
    if (!isInTune || pitch < instrument.lowest || pitch > instrument.highest) continue;
    if (peak.amplitude < Math.max(FAINTEST * highest, SHARED * (explained.get(peak) ?? 0))) continue;
    const partials = partialsAbove(peak.frequency, peaks);
    const found = partials.filter((partial) => partial !== undefined);
    if (partials.slice(0, 2).includes(undefined) || found.length < Math.min(FEWEST_PARTIALS - 1, partials.length))
      continue;
    notes.set(pitch, peak.amplitude + sum(found.map(({ amplitude }) => amplitude)));
    for (const partial of found)
      explained.set(partial, (explained.get(partial) ?? 0) + Math.max(peak.amplitude, found[0].amplitude / 2));
  }
  return notes;
}

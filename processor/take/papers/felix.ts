// Félix's (2018) polyphonic transcriber: onsets in three bands, and one decision for each segment between two of them.
import { velocityOf } from '../../../music/midi';
import { PARAMETERS } from '../../../music/parameters';
import { frequencyOf } from '../../../music/pitch';
import { type Hertz, type Pitch, type Seconds, toDecibels } from '../../../music/units';
import { groupBy, minBy, range } from '../../../util/arrays';
import { clamp } from '../../../util/math';
import { mean, sum } from '../../../util/statistics';
import { mapWork, stage, type Work } from '../../../util/work';
import { ANALYSIS_RATE, samplesIn } from '../../dsp/analysis-rate';
import { largestNear, pickPeaks } from '../../dsp/peaks';
import { HAMMING, Spectrum } from '../../dsp/spectrum';
import type { DetectedNote, MethodOptions } from '../method';
import { type Candidates, onContours } from './felix-contours';
import { pitchesIn } from './felix-pitches';

const BAND_EDGES: readonly Hertz[] = [20, 200, 1000, 4000];
const STEP: Seconds = 0.01;
const ONSET_FRAME = 512;
/** The paper's window: 8192 samples at 44.1 kHz. */
const WINDOW: Seconds = 8192 / 44_100;
const TRANSFORM = 4096;
const MOST_FRAMES = 7;
const CLOSEST_ONSETS = 7;
/**
 * The paper's onsets were corrected by hand. Here a rise counts if it is this share of the band's energy,
 * and the band is no more than 40 dB under the loudest moment nearby.
 */
const RISE = 0.45;
const AUDIBLE = 1e-4;
/** A note that sounded before is struck again if its partials grow by this much. */
const STRUCK_AGAIN = 1.15;
/** Contours are for independent voices. Music that strikes this many notes at a time, on average, has none, and is not filtered. */
const CHORDAL = 2;

/** The time from one onset to the next, the pitches that its frames elect, and those of them that are struck at its start. */
interface Segment {
  readonly onset: Seconds;
  readonly end: Seconds;
  readonly candidates: Candidates;
  readonly struck: ReadonlySet<Pitch>;
}

function* findOnsets(samples: Float32Array): Work<Seconds[]> {
  const spectrum = new Spectrum(ONSET_FRAME, ONSET_FRAME, HAMMING);
  const edges = BAND_EDGES.map((edge) => Math.ceil((edge * ONSET_FRAME) / ANALYSIS_RATE));
  const total = new Float32Array(Math.ceil(samples.length / samplesIn(STEP)));
  const bands = edges.slice(1).map(() => total.slice());
  for (let frame = 0; frame < total.length; frame++) {
    const power = spectrum.measure(samples, frame * samplesIn(STEP));
    bands.forEach(
      (energies, band) => (total[frame] += energies[frame] = sum(power.subarray(edges[band], edges[band + 1]))),
    );
    if (frame % 100 === 0) yield frame / total.length;
  }
  // Eq. 11, the difference of energy, is taken from the highest of the frames before, since low notes make it ripple.
  const rises = total.map((_, frame) => {
    const floor = AUDIBLE * largestNear(total, frame, 50) + 1e-9;
    return sum(
      bands.map(
        (energies) =>
          Math.max(0, energies[frame] - (frame < 3 ? 0 : largestNear(energies, frame - 3, 1))) /
          (energies[frame] + floor),
      ),
    );
  });
  return pickPeaks(rises, CLOSEST_ONSETS, () => RISE).map((frame) => frame * STEP);
}

/** A pitch that is not struck in a segment goes on from the one before. */
function notesIn(segments: readonly Segment[]): DetectedNote[] {
  const kept = onContours(segments.map(({ candidates }) => candidates));
  const isChordal = mean(segments.map(({ struck }) => struck.size).filter((size) => size > 0)) >= CHORDAL;
  const notes: { onset: Seconds; offset: Seconds; pitch: Pitch; velocity: number }[] = [];
  let sounding = new Map<Pitch, (typeof notes)[number]>();
  segments.forEach(({ onset, end: offset, candidates, struck }, index) => {
    const previous = sounding;
    sounding = new Map();
    for (const [pitch, strength] of candidates) {
      const velocity = velocityOf(toDecibels(strength), PARAMETERS.sensitivity.initial);
      const isNew = struck.has(pitch) && (isChordal || kept[index].has(pitch));
      const note = isNew ? notes[notes.push({ onset, offset, pitch, velocity }) - 1] : previous.get(pitch);
      if (note) sounding.set(pitch, Object.assign(note, { offset }));
    }
  });
  return notes;
}

export function* transcribeAfterFelix(samples: Float32Array, options: MethodOptions): Work<DetectedNote[]> {
  const spectrum = new Spectrum(samplesIn(WINDOW), TRANSFORM, HAMMING);
  const binWidth = ANALYSIS_RATE / TRANSFORM;
  const amplitudesAt = (time: Seconds): Float32Array => spectrum.measure(samples, samplesIn(time)).map(Math.sqrt);
  const onsets = yield* stage(findOnsets(samples), 0, 0.3);
  const segmentAt = (onset: Seconds, index: number): Segment => {
    const end = onsets[index + 1] ?? samples.length / ANALYSIS_RATE;
    const count = clamp(Math.floor((4 * (end - onset)) / WINDOW) - 3, 1, MOST_FRAMES);
    const frames = range(0, count - 1).map((i) =>
      amplitudesAt(onset + Math.min(end - onset, WINDOW) / 2 + (i * WINDOW) / 4),
    );
    const votes = groupBy(
      frames.flatMap((frame) => [...pitchesIn(frame, binWidth, options)]),
      ([pitch]) => pitch,
    );
    const elected = [...votes.values()].filter(({ length }) => length > count / 2).map(([first]) => first);
    const candidates = new Map(
      options.isPolyphonic || elected.length === 0 ? elected : [minBy(elected, ([, each]) => -each)],
    );
    const before = amplitudesAt(onset - WINDOW / 2);
    const isStruck = (pitch: Pitch): boolean => {
      const bins = [1, 2, 3].map((n) =>
        Math.min(before.length - 1, Math.round((n * frequencyOf(pitch, options.settings.referencePitch)) / binWidth)),
      );
      const [was, is] = [before, frames[0]].map((amplitudes) => sum(bins.map((bin) => amplitudes[bin])));
      return is > STRUCK_AGAIN * was;
    };
    return { onset, end, candidates, struck: new Set([...candidates.keys()].filter(isStruck)) };
  };
  return notesIn(yield* stage(mapWork(onsets, segmentAt), 0.3, 1));
}

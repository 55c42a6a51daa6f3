// Where several notes sound, the waveform's peak belongs to none, so each takes its velocity from its own first partials.
import { velocityOf } from '../../music/midi';
import type { Settings } from '../../music/parameters';
import { frequencyOf } from '../../music/pitch';
import { toDecibels } from '../../music/units';
import { range } from '../../util/arrays';
import { sum } from '../../util/statistics';
import { ANALYSIS_RATE, samplesIn } from '../dsp/analysis-rate';
import { Spectrum } from '../dsp/spectrum';
import type { DetectedNote } from './method';

const FRAME = 1024;

export function chordVelocities(samples: Float32Array, settings: Settings): (note: DetectedNote) => number {
  const spectrum = new Spectrum(FRAME, FRAME);
  return ({ onset, pitch }) => {
    const power = spectrum.measure(samples, samplesIn(onset) + FRAME / 3);
    const bin = (frequencyOf(pitch, settings.referencePitch) * FRAME) / ANALYSIS_RATE;
    const levels = range(1, 4).map((n) => Math.sqrt(power[Math.round(n * bin)] ?? 0));
    return velocityOf(toDecibels(2 * sum(levels)), 0.6 * settings.sensitivity);
  };
}

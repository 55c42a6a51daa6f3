// The network bank of Bruno and Nesi (2005), as a method of transcription.
import { velocityOf } from '../../../music/midi';
import { frequencyOf } from '../../../music/pitch';
import { toDecibels } from '../../../music/units';
import { range } from '../../../util/arrays';
import { sigmoid } from '../../../util/math';
import { sum } from '../../../util/statistics';
import { ANALYSIS_RATE, samplesIn } from '../../dsp/analysis-rate';
import { Spectrum } from '../../dsp/spectrum';
import { findAttack } from '../attack';
import type { DetectedNote, MethodOptions } from '../method';
import { curveOf, readPitch } from '../pitch-curve';
import { mapWork, stage, type Work } from '../work';
import { decodeChords, decodeLine, type KeyProbabilities } from './decoder';
import { frameCountOf, runBank } from './inference';
import { LearnedStage } from './learned-stage';
import { BANK_PLAN, LOWEST_KEY, ONSET, SOUNDING } from './shape';

const ONSET_REACH = 0.015;
const LEVEL_FRAME = 1024;

export function* transcribeWithBank(
  samples: Float32Array,
  { instrument, isPolyphonic, settings }: MethodOptions,
): Work<DetectedNote[]> {
  const reference = settings.referencePitch;
  const frameCount = frameCountOf(samples);
  const keys = range(instrument.lowest, instrument.highest).map((pitch): KeyProbabilities => {
    return { pitch, onset: new Uint8Array(frameCount), sounding: new Uint8Array(frameCount) };
  });
  const learned =
    instrument.learned && new LearnedStage(Float32Array.from(instrument.learned, (weight) => weight / 1000));
  const recordProbabilities = (frame: number, activations: Float32Array): void => {
    keys.forEach(({ pitch, onset, sounding }, index) => {
      const row = (pitch - LOWEST_KEY) * BANK_PLAN.stride;
      learned?.correct(activations, row, index);
      onset[frame] = 255 * sigmoid(activations[BANK_PLAN.pitchOutputs + row + ONSET]);
      sounding[frame] = 255 * sigmoid(activations[BANK_PLAN.pitchOutputs + row + SOUNDING]);
    });
  };
  yield* stage(runBank(samples, { family: instrument.family, isPolyphonic, reference }, recordProbabilities), 0, 0.95);

  // In a chord the waveform's peak belongs to no one note, so each takes its velocity from its own first partials.
  const spectrum = new Spectrum(LEVEL_FRAME, LEVEL_FRAME);
  const inChord = (note: DetectedNote): DetectedNote => {
    const power = spectrum.measure(samples, samplesIn(note.onset) + LEVEL_FRAME / 3);
    const levels = range(1, 4).map((n) =>
      Math.sqrt(power[Math.round((n * frequencyOf(note.pitch, reference) * LEVEL_FRAME) / ANALYSIS_RATE)] ?? 0),
    );
    return { ...note, velocity: velocityOf(toDecibels(2 * sum(levels)), 0.6 * settings.sensitivity) };
  };
  const inLine = (note: DetectedNote): DetectedNote => {
    const onset = instrument.family === 'bowed' ? note.onset : findAttack(samples, note.onset, ONSET_REACH);
    return { ...note, onset, curve: curveOf(readPitch(samples, note, reference), note.pitch) };
  };
  return yield* stage(isPolyphonic ? mapWork(decodeChords(keys), inChord) : mapWork(decodeLine(keys), inLine), 0.95, 1);
}

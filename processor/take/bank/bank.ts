// The network bank of Bruno and Nesi (2005), as a method of transcription.
import { range } from '../../../util/arrays';
import { sigmoid } from '../../../util/math';
import { mapWork, stage, type Work } from '../../../util/work';
import { frameCountOf, runBank } from '../../networks/bank/inference';
import { LearnedStage } from '../../networks/bank/learned-stage';
import { BANK_PLAN, LOWEST_KEY, ONSET, SOUNDING } from '../../networks/bank/shape';
import type { Weights } from '../../networks/weights';
import { findAttack } from '../attack';
import { chordVelocities } from '../chord-velocity';
import type { DetectedNote, MethodOptions } from '../method';
import { curveOf, readPitch } from '../pitch-curve';
import { decodeChords, decodeLine, type KeyProbabilities } from './decoder';

const ONSET_REACH = 0.015;

/** `weights` are others than those that ship. */
export function* keyProbabilities(
  samples: Float32Array,
  { instrument, isPolyphonic, settings }: MethodOptions,
  weights?: Weights,
): Work<KeyProbabilities[]> {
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
  yield* runBank(samples, { family: instrument.family, isPolyphonic, reference }, recordProbabilities, weights);
  return keys;
}

export function* transcribeWithBank(
  samples: Float32Array,
  options: MethodOptions,
  weights?: Weights,
): Work<DetectedNote[]> {
  const { instrument, isPolyphonic, settings } = options;
  const reference = settings.referencePitch;
  const keys = yield* stage(keyProbabilities(samples, options, weights), 0, 0.95);
  const velocityOf = chordVelocities(samples, settings);
  const inChord = (note: DetectedNote): DetectedNote => ({ ...note, velocity: velocityOf(note) });
  const inLine = (note: DetectedNote): DetectedNote => {
    const onset = instrument.family === 'bowed' ? note.onset : findAttack(samples, note.onset, ONSET_REACH);
    return { ...note, onset, curve: curveOf(readPitch(samples, note, reference), note.pitch) };
  };
  return yield* stage(isPolyphonic ? mapWork(decodeChords(keys), inChord) : mapWork(decodeLine(keys), inLine), 0.95, 1);
}

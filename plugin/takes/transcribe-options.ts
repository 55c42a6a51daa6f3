import type { TakeOptions } from '../../gui/ports';
import { instrumentOf, INSTRUMENTS, isBass, POLYPHONIC_ESTIMATORS } from '../../music/instrument';
import type { Settings } from '../../music/parameters';
import { RANGE_TUNINGS, RANGES } from '../../music/tunings';
import type { TranscribeOptions } from '../../processor/take/transcribe';
import type { ArrangeOptions } from '../../score/piece';

/** Exactly the options that affect transcription. When they change, the take is transcribed again. */
export function transcribeOptionsOf(
  { instrument, estimator, polyphonic, mix, findsTuning }: TakeOptions,
  settings: Settings,
): TranscribeOptions & ArrangeOptions {
  const { alpha, threshold, window, sensitivity, shortestNote, referencePitch, range } = settings;
  const tuning = instrument === 'bass' && range > 0 ? RANGE_TUNINGS[range - 1] : undefined;
  const isUsable = estimator !== 'best' && (!polyphonic || POLYPHONIC_ESTIMATORS.includes(estimator));
  return {
    instrument: tuning
      ? { ...INSTRUMENTS.bass, lowest: RANGES[range].lowest, highest: RANGES[range].highest }
      : instrument,
    tuning,
    ...(mix && isBass(instrumentOf(instrument))
      ? { mix }
      : { estimator: isUsable ? estimator : undefined, polyphonic }),
    referencePitch: findsTuning ? undefined : referencePitch,
    ...{ alpha, threshold, window, sensitivity, shortestNote },
  };
}

import type { TakeOptions } from '../../gui/ports';
import { CHANNEL_NAMES, type InputChannel } from '../../music/input-channel';
import { ESTIMATOR_SETTINGS, instrumentOf, INSTRUMENTS, isBass, POLYPHONIC_ESTIMATORS } from '../../music/instrument';
import type { Settings } from '../../music/parameters';
import { RANGE_TUNINGS, RANGES } from '../../music/tunings';
import type { TranscribeOptions } from '../../processor/take/transcribe';
import type { ArrangeOptions } from '../../score/piece';

/** Those of a take's options that say how it is transcribed. */
type MethodChoices = Pick<TakeOptions, 'instrument' | 'estimator' | 'polyphonic' | 'mix' | 'findsTuning'>;

/** All that a transcription depends on, beside the file. */
export interface Basis {
  readonly choices: MethodChoices;
  readonly options: TranscribeOptions & ArrangeOptions;
  /** Bases with the same key give the same notes. */
  readonly key: string;
}

/** A recording is already mono. For a file only Left and Right apply, since higher numbers are an interface's inputs. */
export function channelFor(isRecorded: boolean, { inputChannel }: Settings): InputChannel {
  return isRecorded ? 'auto' : (CHANNEL_NAMES.at(inputChannel) ?? 'auto');
}

export function methodChoicesOf({ instrument, estimator, polyphonic, mix, findsTuning }: TakeOptions): MethodChoices {
  return { instrument, estimator, polyphonic, mix, findsTuning };
}

export function basisOf(takeOptions: TakeOptions, settings: Settings, channel: InputChannel): Basis {
  const choices = methodChoicesOf(takeOptions);
  const options = transcribeOptionsOf(choices, settings);
  return { choices, options, key: JSON.stringify([options, channel]) };
}

function transcribeOptionsOf(
  { instrument, estimator, polyphonic, mix, findsTuning }: MethodChoices,
  settings: Settings,
): TranscribeOptions & ArrangeOptions {
  const { sensitivity, shortestNote, referencePitch, range } = settings;
  const tuning = instrument === 'bass' && range > 0 ? RANGE_TUNINGS[range - 1] : undefined;
  const isUsable = estimator !== 'best' && (!polyphonic || POLYPHONIC_ESTIMATORS.includes(estimator));
  const isMix = mix && isBass(instrumentOf(instrument));
  const method = isMix ? 'lookahead' : isUsable ? estimator : polyphonic ? 'bank' : instrumentOf(instrument).estimator;
  return {
    instrument: tuning
      ? { ...INSTRUMENTS.bass, lowest: RANGES[range].lowest, highest: RANGES[range].highest }
      : instrument,
    tuning,
    ...(isMix ? { mix } : { estimator: isUsable ? estimator : undefined, polyphonic }),
    referencePitch: findsTuning ? undefined : referencePitch,
    sensitivity,
    shortestNote,
    // A knob that the method does not read must not have the take transcribed again.
    ...Object.fromEntries(ESTIMATOR_SETTINGS[method].map((id) => [id, settings[id]])),
  };
}

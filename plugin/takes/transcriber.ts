// Transcription in a worker, and the options that the plugin's settings make for it.
import type { TakeOptions } from '../../gui/ports';
import { INSTRUMENTS, POLYPHONIC_ESTIMATORS } from '../../music/instrument';
import type { Settings } from '../../music/parameters';
import { BASS_TUNINGS, type BassTuning, RANGES } from '../../music/tunings';
import type { Take } from '../../processor/take/take';
import type { TranscribeOptions } from '../../processor/take/transcribe';
import type { ProgressOptions } from '../../processor/take/work';
import type { ArrangeOptions, Piece } from '../../score/piece';

export interface Request {
  readonly take: Take;
  readonly options: TranscribeOptions & ArrangeOptions;
}

export type Answer = { done: number } | { piece: Piece } | { failure: string };

/** Exactly the options that affect transcription. When they change, the take is transcribed again. */
export function transcribeOptionsOf(
  { instrument, estimator, polyphonic, findsTuning }: TakeOptions,
  settings: Settings,
): Request['options'] {
  const { alpha, threshold, window, sensitivity, shortestNote, referencePitch, range } = settings;
  const tuning = instrument === 'bass' ? (Object.keys(BASS_TUNINGS)[range - 1] as BassTuning | undefined) : undefined;
  const isUsable = estimator !== 'best' && (!polyphonic || POLYPHONIC_ESTIMATORS.includes(estimator));
  return {
    instrument: tuning
      ? { ...INSTRUMENTS.bass, lowest: RANGES[range].lowest, highest: RANGES[range].highest }
      : instrument,
    tuning,
    estimator: isUsable ? estimator : undefined,
    polyphonic,
    referencePitch: findsTuning ? undefined : referencePitch,
    ...{ alpha, threshold, window, sensitivity, shortestNote },
  };
}

/** A worker cannot be started from another origin, so one is started from a blob that imports the script. */
export async function transcribeInWorker(
  script: URL,
  request: Request,
  { onProgress, signal }: Required<ProgressOptions>,
): Promise<Piece> {
  signal.throwIfAborted();
  const starter = URL.createObjectURL(
    new Blob([`import ${JSON.stringify(script.href)};`], { type: 'text/javascript' }),
  );
  const worker = new Worker(starter, { type: 'module' });
  const finished = new AbortController();
  try {
    return await new Promise((resolve, reject) => {
      signal.addEventListener('abort', () => reject(new Error('cancelled')), { signal: finished.signal });
      worker.onerror = (): void =>
        reject(new Error('the transcriber could not be started: this page may forbid workers'));
      worker.onmessage = ({ data }: MessageEvent<Answer>): void => {
        if ('done' in data) onProgress(data.done);
        else if ('piece' in data) resolve(data.piece);
        else reject(new Error(data.failure));
      };
      worker.postMessage(request);
    });
  } finally {
    finished.abort();
    worker.terminate();
    URL.revokeObjectURL(starter);
  }
}

// The long jobs that a worker does. Only the worker imports more of this than its types.
import { learnBass, relearnBass } from '../processor/fine-tuning/learn-bass';
import type { Transcription } from '../processor/take/finishing';
import type { Take } from '../processor/take/take';
import { transcribe, type TranscribeOptions } from '../processor/take/transcribe';
import { arrange, type ArrangeOptions, type Piece } from '../score/piece';

/** What a transcription has heard of other instruments than the bass. */
export type BandEvidence = Pick<Transcription, 'drumHits' | 'soundsLikeMix'>;

export const JOBS = {
  async transcribe(
    take: Take,
    options: TranscribeOptions & ArrangeOptions,
  ): Promise<{ piece: Piece; warnings: readonly string[]; band: BandEvidence }> {
    const { notes, deadNotes, drumHits, warnings = [], soundsLikeMix } = await transcribe(take, options);
    return { piece: arrange(notes, { ...options, deadNotes, drumHits }), warnings, band: { drumHits, soundsLikeMix } };
  },
  learnBass,
  relearnBass,
};

export type JobName = keyof typeof JOBS;
export type Job<Name extends JobName> = (typeof JOBS)[Name];

export interface Request {
  readonly name: JobName;
  readonly input: unknown;
  readonly options: object;
}

export type Answer = { done: number } | { result: unknown } | { failure: string };

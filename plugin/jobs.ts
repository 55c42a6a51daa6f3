// The long jobs that a worker does. Only the worker imports more of this than its types.
import { learnBass, relearnBass } from '../processor/learned-bass/learn-bass';
import type { Take } from '../processor/take/take';
import { transcribe, type TranscribeOptions } from '../processor/take/transcribe';
import { arrange, type ArrangeOptions, type Piece } from '../score/piece';

export const JOBS = {
  async transcribe(
    take: Take,
    options: TranscribeOptions & ArrangeOptions,
  ): Promise<{ piece: Piece; warnings: readonly string[]; soundsLikeMix: boolean }> {
    const { notes, deadNotes, drumHits, warnings = [], soundsLikeMix = false } = await transcribe(take, options);
    return { piece: arrange(notes, { ...options, deadNotes, drumHits }), warnings, soundsLikeMix };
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

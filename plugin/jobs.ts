// The long jobs that a worker does. Only the worker imports more of this than its types.
import { bounce } from '../processor/bounce/bounce';
import { learnBass, relearnBass } from '../processor/fine-tuning/learn-bass';
import type { Transcription } from '../processor/take/finishing';
import { salienceOf } from '../processor/take/salience';
import type { Take } from '../processor/take/take';
import { transcribe, type TranscribeOptions } from '../processor/take/transcribe';
import { arrange, type ArrangeOptions, type Piece } from '../score/piece';
import type { ProgressOptions } from '../util/work';

/** What a transcription has heard of other instruments than the bass. */
export type BandEvidence = Pick<Transcription, 'drumHits' | 'soundsLikeMix'>;

export const JOBS = {
  async transcribe(
    take: Take,
    options: TranscribeOptions & ArrangeOptions,
  ): Promise<{ piece: Piece; warnings: readonly string[]; band: BandEvidence }> {
    const { notes, drumHits, warnings = [], soundsLikeMix } = await transcribe(take, options);
    return { piece: arrange(notes, { ...options, drumHits }), warnings, band: { drumHits, soundsLikeMix } };
  },
  salienceOf,
  learnBass,
  relearnBass,
  bounce,
};

export type JobName = keyof typeof JOBS;
export type Job<Name extends JobName> = (typeof JOBS)[Name];

/** What the worker is told: one job, with the options that can be posted. */
export type JobRequest<Name extends JobName = JobName> = {
  [Kind in Name]: {
    readonly kind: Kind;
    readonly input: Parameters<Job<Kind>>[0];
    readonly options: Omit<NonNullable<Parameters<Job<Kind>>[1]>, keyof ProgressOptions>;
  };
}[Name];

export type JobResult<Name extends JobName> = Awaited<ReturnType<Job<Name>>>;

/** What the worker says. */
export type JobReport<Name extends JobName = JobName> =
  | { readonly kind: 'progress'; readonly done: number }
  | { readonly kind: 'result'; readonly result: JobResult<Name> }
  | { readonly kind: 'failure'; readonly message: string };

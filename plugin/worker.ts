// The worker that does a long job. It is bundled alone, and is ended to cancel it.
import { messageOf } from '../util/text';
import { type JobName, type JobReport, type JobRequest, type JobResult, JOBS } from './jobs';

function report(message: JobReport): void {
  postMessage(message);
}

function run({ kind, input, options }: JobRequest): Promise<JobResult<JobName>> {
  const onProgress = (done: number): void => report({ kind: 'progress', done });
  switch (kind) {
    case 'transcribe':
      return JOBS.transcribe(input, { ...options, onProgress });
    case 'salienceOf':
      return JOBS.salienceOf(input, { ...options, onProgress });
    case 'learnBass':
      return JOBS.learnBass(input, { ...options, onProgress });
    case 'relearnBass':
      return JOBS.relearnBass(input, { ...options, onProgress });
    case 'bounce':
      return JOBS.bounce(input, { ...options, onProgress });
  }
}

addEventListener('message', ({ data }: MessageEvent<JobRequest>) => {
  run(data).then(
    (result) => report({ kind: 'result', result }),
    (error: unknown) => report({ kind: 'failure', message: messageOf(error) }),
  );
});

import type { Job, JobName, JobReport, JobRequest, JobResult } from './jobs';

/** A worker cannot be started from another origin, so one is started from a blob that imports the script. */
export async function runInWorker<Name extends JobName>(
  script: URL,
  kind: Name,
  input: Parameters<Job<Name>>[0],
  { onProgress, signal, ...options }: NonNullable<Parameters<Job<Name>>[1]> & { signal: AbortSignal },
): Promise<JobResult<Name>> {
  signal.throwIfAborted();
  const starter = URL.createObjectURL(
    new Blob([`import ${JSON.stringify(script.href)};`], { type: 'text/javascript' }),
  );
  const worker = new Worker(starter, { type: 'module' });
  const finished = new AbortController();
  try {
    return await new Promise<JobResult<Name>>((resolve, reject) => {
      signal.addEventListener('abort', () => reject(new Error('cancelled')), { signal: finished.signal });
      worker.onerror = (): void =>
        reject(new Error('a worker could not be started: Lowdown’s server is off, or this page forbids workers'));
      worker.onmessage = ({ data }: MessageEvent<JobReport<Name>>): void => {
        switch (data.kind) {
          case 'progress':
            return onProgress?.(data.done);
          case 'result':
            return resolve(data.result);
          case 'failure':
            return reject(new Error(data.message));
          default:
            return data satisfies never;
        }
      };
      worker.postMessage({ kind, input, options } satisfies Record<keyof JobRequest, unknown>);
    });
  } finally {
    finished.abort();
    worker.terminate();
    URL.revokeObjectURL(starter);
  }
}

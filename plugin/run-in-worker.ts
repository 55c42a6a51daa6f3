import type { Answer, Job, JobName, Request } from './jobs';

type Result<Name extends JobName> = Awaited<ReturnType<Job<Name>>>;

/** A worker cannot be started from another origin, so one is started from a blob that imports the script. */
export async function runInWorker<Name extends JobName>(
  script: URL,
  name: Name,
  input: Parameters<Job<Name>>[0],
  { onProgress, signal, ...options }: NonNullable<Parameters<Job<Name>>[1]> & { signal: AbortSignal },
): Promise<Result<Name>> {
  signal.throwIfAborted();
  const starter = URL.createObjectURL(
    new Blob([`import ${JSON.stringify(script.href)};`], { type: 'text/javascript' }),
  );
  const worker = new Worker(starter, { type: 'module' });
  const finished = new AbortController();
  try {
    return await new Promise<Result<Name>>((resolve, reject) => {
      signal.addEventListener('abort', () => reject(new Error('cancelled')), { signal: finished.signal });
      worker.onerror = (): void => reject(new Error('a worker could not be started: this page may forbid workers'));
      worker.onmessage = ({ data }: MessageEvent<Answer>): void => {
        if ('done' in data) onProgress?.(data.done);
        else if ('result' in data) resolve(data.result as Result<Name>);
        else reject(new Error(data.failure));
      };
      worker.postMessage({ name, input, options } satisfies Request);
    });
  } finally {
    finished.abort();
    worker.terminate();
    URL.revokeObjectURL(starter);
  }
}

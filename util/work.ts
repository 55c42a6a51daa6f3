// Long work is a generator that yields the share of it that is done, so that it can be watched and cancelled.

export type Work<Result> = Generator<number, Result, void>;

export interface ProgressOptions {
  /** Called now and then with the share that is done, from 0 to 1. */
  readonly onProgress?: (done: number) => void;
  /** Cancels the work, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

const REPORT_INTERVAL_MS = 40;

/** Reports progress and lets the event loop turn, no more often than is of use. */
export class ProgressReporter {
  private nextReport = 0;

  constructor(private readonly options: ProgressOptions) {}

  async report(done: number): Promise<void> {
    if (performance.now() >= this.nextReport || done === 1) {
      this.options.onProgress?.(done);
      await new Promise((resolve) => setTimeout(resolve));
      this.nextReport = performance.now() + REPORT_INTERVAL_MS;
    }
    this.options.signal?.throwIfAborted();
  }
}

export async function runWork<Result>(work: Work<Result>, options: ProgressOptions): Promise<Result> {
  const reporter = new ProgressReporter(options);
  await reporter.report(0);
  for (let step = work.next(); ; step = work.next()) {
    await reporter.report(step.done ? 1 : Math.min(0.999, step.value));
    if (step.done) return step.value;
  }
}

/** Does all of it at once, with no chance to watch or cancel. */
export function completed<Result>(work: Work<Result>): Result {
  for (let step = work.next(); ; step = work.next()) if (step.done) return step.value;
}

/** `work` as the part of a larger one that lies between two shares. */
export function* stage<Result>(work: Work<Result>, from: number, until: number): Work<Result> {
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value;
    yield from + (until - from) * step.value;
  }
}

export function* mapWork<Item, Result>(
  items: readonly Item[],
  change: (item: Item, index: number) => Result,
): Work<Result[]> {
  const results: Result[] = [];
  for (const item of items) {
    results.push(change(item, results.length));
    yield results.length / items.length;
  }
  return results;
}

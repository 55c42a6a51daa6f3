// Shares training between processes. Each worker runs the same script, and computes gradients on its own examples.
import { type ChildProcess, fork } from 'node:child_process';
import { on, once } from 'node:events';
import type { BatchGradient } from '../../processor/networks/gradients/batch';
import { range } from '../../util/arrays';

/** 0 in the process that the user started, and from 1 in its workers. */
export const RANK = Number(process.env.TRAINING_RANK ?? 0);

export class WorkerPool {
  private readonly workers: ChildProcess[];
  private readonly requests = on(process, 'message');

  /** Made early, so that the workers set themselves up while this process does. */
  constructor(readonly size: number) {
    this.workers = range(1, RANK === 0 ? size - 1 : 0).map((rank) =>
      fork(process.argv[1], process.argv.slice(2), {
        env: { ...process.env, TRAINING_RANK: String(rank) },
        serialization: 'advanced',
      }).on('exit', (code) => {
        if (code !== 0) throw new Error(`training worker ${rank} has stopped`);
      }),
    );
    process.on('disconnect', () => process.exit());
  }

  /** The result of every process, this one first. */
  async gather(weights: Float32Array, compute: () => BatchGradient): Promise<BatchGradient[]> {
    const replies = this.workers.map(async (worker) => (await once(worker, 'message'))[0] as BatchGradient);
    await Promise.all(this.workers.map((worker) => new Promise((sent) => worker.send(weights, sent))));
    return [compute(), ...(await Promise.all(replies))];
  }

  /** In a worker: receives `weights` so many times, and replies to each with a gradient. */
  async serve(count: number, weights: Float32Array, compute: () => BatchGradient): Promise<void> {
    for (let reply = 0; reply < count; reply++) {
      const [received] = (await this.requests.next()).value as [Float32Array];
      weights.set(received);
      process.send?.(compute());
    }
  }

  close(): void {
    for (const worker of this.workers) worker.disconnect();
  }
}

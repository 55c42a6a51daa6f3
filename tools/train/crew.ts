// Shares training between processes. Each helper runs the same script, and works out gradients on lessons of its own.
import { type ChildProcess, fork } from 'node:child_process';
import { on, once } from 'node:events';
import { range } from '../../util/arrays';

/** 0 in the process that the user started, and from 1 in its helpers. */
export const RANK = Number(process.env.TRAINING_RANK ?? 0);

/** What some lessons say about a set of weights. */
export interface Findings {
  readonly gradient: Float32Array;
  readonly loss: number;
  readonly frames: number;
}

export class Crew {
  private readonly helpers: ChildProcess[];
  private readonly ready: Promise<unknown>;

  /** Made early, so that the helpers set themselves up while this process does. */
  constructor(readonly size: number) {
    this.helpers = range(1, RANK === 0 ? size - 1 : 0).map((rank) =>
      fork(process.argv[1], process.argv.slice(2), {
        env: { ...process.env, TRAINING_RANK: String(rank) },
        serialization: 'advanced',
      }).on('exit', (code) => {
        if (code !== 0) throw new Error(`training helper ${rank} has stopped`);
      }),
    );
    this.ready = Promise.all(this.helpers.map((helper) => once(helper, 'message')));
  }

  /** The findings of every process, this one first. */
  async gather(weights: Float32Array, study: () => Findings): Promise<Findings[]> {
    await this.ready;
    const answers = this.helpers.map(async (helper) => (await once(helper, 'message'))[0] as Findings);
    await Promise.all(this.helpers.map((helper) => new Promise((sent) => helper.send(weights, sent))));
    return [study(), ...(await Promise.all(answers))];
  }

  /** In a helper: answers each set of weights, until the first process lets go. */
  async serve(study: (weights: Float32Array) => Findings): Promise<void> {
    process.on('disconnect', () => process.exit());
    const requests = on(process, 'message');
    process.send?.('ready');
    for await (const [weights] of requests) process.send?.(study(weights as Float32Array));
  }

  dismiss(): void {
    for (const helper of this.helpers) helper.disconnect();
  }
}

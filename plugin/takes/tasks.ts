import type { TakeState } from '../../gui/ports';
import { messageOf } from '../../util/text';
import type { Store } from '../store';
import type { Ask } from './user-files';

/** Long tasks and questions to the user, with progress, cancellation and error messages. */
export class Tasks {
  private task: AbortController | undefined;

  constructor(
    private readonly state: Store<TakeState>,
    private readonly notice: Store<string>,
  ) {}

  get isBusy(): boolean {
    return this.task !== undefined;
  }

  cancel(): void {
    this.task?.abort();
    this.state.value.question?.answer();
  }

  readonly ask: Ask = (text, choices) => {
    this.state.value.question?.answer();
    return new Promise((resolve) => {
      const answer = (index?: number): void => {
        this.state.update({ question: undefined });
        resolve(index);
      };
      this.state.update({ question: { text, choices, answer } });
    });
  };

  async explain<Result>(
    subject: string,
    work: () => Promise<Result>,
    signal?: AbortSignal,
  ): Promise<Result | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!signal?.aborted) this.notice.set(`${subject}: ${messageOf(error)}.`);
      return undefined;
    }
  }

  /** One long task runs at a time, and a new one cancels the old. */
  async run<Result>(
    subject: string,
    activity: TakeState['activity'],
    work: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result | undefined> {
    this.task?.abort();
    const task = (this.task = new AbortController());
    this.state.update({ activity, progress: 0 });
    const result = await this.explain(subject, () => work(task.signal), task.signal);
    if (this.task !== task) return undefined;
    this.task = undefined;
    this.state.update({ activity: 'idle' });
    return result;
  }

  readonly onProgress = (progress: number): void => this.state.update({ progress });
}

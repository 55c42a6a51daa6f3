import { computed, signal } from '@preact/signals-core';
import type { NoticeAction, NoticePort, Topic } from '../gui/ports';
import { messageOf } from '../util/text';

/** Owns the notice that is shown. Each has a topic, so that it can be withdrawn with its cause, and no other is. */
export class Notices implements NoticePort {
  private readonly latest = signal<
    { readonly topic: Topic; readonly text: string; readonly action?: NoticeAction } | undefined
  >(undefined);
  readonly text = computed(() => this.latest.value?.text ?? '');
  readonly action = computed(() => this.latest.value?.action);

  post(topic: Topic, text: string, action?: NoticeAction): void {
    this.latest.value = { topic, text, action };
  }

  withdraw(topic: Topic): void {
    if (this.latest.peek()?.topic === topic) this.dismiss();
  }

  dismiss(): void {
    this.latest.value = undefined;
  }

  /** Withdraws what was last said on the topic, and does `work`. A failure is posted, unless the work was cancelled. */
  async attempt<Result>(
    topic: Topic,
    subject: string,
    work: () => Promise<Result>,
    cancellation?: AbortSignal,
  ): Promise<Result | undefined> {
    this.withdraw(topic);
    try {
      return await work();
    } catch (error) {
      if (!cancellation?.aborted) this.post(topic, `${subject}: ${messageOf(error)}.`);
      return undefined;
    }
  }
}

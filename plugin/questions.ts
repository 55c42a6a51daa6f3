import { type ReadonlySignal, signal } from '@preact/signals-core';
import type { Question } from '../gui/ports';

/** Owns the question that waits for the user. A new one cancels the last. */
export class Questions {
  private readonly waiting = signal<Question | undefined>(undefined);
  readonly open: ReadonlySignal<Question | undefined> = this.waiting;

  /** Resolves with the index of the choice, or with nothing if it is cancelled. */
  ask(text: string, choices: readonly string[]): Promise<number | undefined> {
    this.cancel();
    return new Promise((resolve) => {
      const answer = (index?: number): void => {
        if (this.waiting.peek()?.answer === answer) this.waiting.value = undefined;
        resolve(index);
      };
      this.waiting.value = { text, choices, answer };
    });
  }

  async confirm(text: string, action: string): Promise<boolean> {
    return (await this.ask(text, [action])) === 0;
  }

  cancel(): void {
    this.waiting.peek()?.answer();
  }
}

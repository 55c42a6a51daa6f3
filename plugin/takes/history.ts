import { computed, signal } from '@preact/signals-core';
import type { HistoryPort } from '../../gui/ports';

const MOST_UNDOS = 200;

/** Owns the steps of undo and redo, and which of them is the present. */
export class History<Step> implements HistoryPort {
  private readonly state = signal<{ readonly steps: readonly Step[]; readonly index: number }>({ steps: [], index: 0 });
  readonly steps = computed(() => this.state.value.steps);
  readonly current = computed(() => this.state.value.steps.at(this.state.value.index));
  readonly canUndo = computed(() => this.state.value.index > 0);
  readonly canRedo = computed(() => this.state.value.index < this.state.value.steps.length - 1);

  /** Forgets every step, and begins again with `first`. */
  reset(first: Step | undefined): void {
    this.state.value = { steps: first ? [first] : [], index: 0 };
  }

  push(step: Step): void {
    const { steps, index } = this.state.peek();
    const kept = steps.slice(0, index + 1).slice(-MOST_UNDOS);
    this.state.value = { steps: [...kept, step], index: kept.length };
  }

  undo(): void {
    if (this.canUndo.peek()) this.moveBy(-1);
  }

  redo(): void {
    if (this.canRedo.peek()) this.moveBy(1);
  }

  /** Changes every step, and cannot itself be undone. */
  rewrite(change: (steps: readonly Step[]) => Step[]): void {
    const { steps, index } = this.state.peek();
    if (steps.length > 0) this.state.value = { steps: change(steps), index };
  }

  /** Forgets the steps before the one at `first`, which must not be later than the present. */
  forgetBefore(first: number): void {
    const { steps, index } = this.state.peek();
    this.state.value = { steps: steps.slice(first), index: index - first };
  }

  private moveBy(distance: number): void {
    const { steps, index } = this.state.peek();
    this.state.value = { steps, index: index + distance };
  }
}

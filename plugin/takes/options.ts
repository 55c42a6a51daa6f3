import { type ReadonlySignal, signal } from '@preact/signals-core';
import type { TakeOptions } from '../../gui/ports';
import { patch } from '../signals';
import { DEFAULT_TAKE_OPTIONS } from '../state';

/** Owns the user's choices for recording, transcribing, playing and exporting a take. */
export class Options {
  private readonly chosen = signal(DEFAULT_TAKE_OPTIONS);
  readonly current: ReadonlySignal<TakeOptions> = this.chosen;

  change(changes: Partial<TakeOptions>): void {
    patch(this.chosen, changes);
  }
}

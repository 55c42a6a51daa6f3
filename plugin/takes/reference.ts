import { type ReadonlySignal, signal } from '@preact/signals-core';
import type { ReferencePort } from '../../gui/ports';
import type { Piece } from '../../score/piece';
import type { PluginNode } from '../plugin-node';
import { openScore } from './user-files';

/** Owns the score that the take is compared with. */
export class Reference implements ReferencePort {
  private readonly opened = signal<Piece | undefined>(undefined);
  readonly piece: ReadonlySignal<Piece | undefined> = this.opened;

  constructor(private readonly node: PluginNode) {}

  async open(file: File): Promise<void> {
    const piece = await openScore(file, this.node);
    if (piece) this.opened.value = piece;
  }

  close(): void {
    this.opened.value = undefined;
  }
}

import { computed, type ReadonlySignal, signal } from '@preact/signals-core';
import type { ReferencePort } from '../../gui/ports';
import type { Piece } from '../../score/piece';
import type { PluginNode } from '../plugin-node';
import { openScore } from './user-files';

/** Owns the score that the take is compared with. It belongs to that take, and to no other. */
export class Reference implements ReferencePort {
  private readonly opened = signal<
    { readonly piece: Piece; readonly name: string; readonly serial: number } | undefined
  >(undefined);
  readonly score = computed(() => (this.opened.value?.serial === this.serial.value ? this.opened.value : undefined));

  constructor(
    private readonly node: PluginNode,
    private readonly serial: ReadonlySignal<number>,
  ) {}

  async open(file: File): Promise<void> {
    const serial = this.serial.value;
    const piece = (await openScore(file, this.node))?.piece;
    if (piece) this.opened.value = { piece, name: file.name, serial };
  }

  close(): void {
    this.opened.value = undefined;
  }
}

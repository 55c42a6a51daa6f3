import { computed, type ReadonlySignal, signal } from '@preact/signals-core';
import type { KeptBass } from '../../gui/ports';
import type { LearnedBass } from '../../music/learned-bass';
import { isOffline, type PluginNode } from '../plugin-node';
import { isSameBass, listBasses, storeBass } from '../storage/bass-store';
import { storageFault } from '../storage/database';

/** Owns the basses that the user can go back to. They are in memory too, in case the browser will not store them. */
export class BassShelf {
  private readonly kept = signal<readonly KeptBass[]>([], { watched: () => void this.refresh() });
  /** All but the one in use, the latest first. */
  readonly others = computed(() =>
    this.kept.value.filter(({ bass }) => !isSameBass(bass, this.inUse.value)).sort((a, b) => b.learnedAt - a.learnedAt),
  );

  constructor(
    private readonly node: PluginNode,
    private readonly inUse: ReadonlySignal<LearnedBass | undefined>,
  ) {}

  async keep(bass: LearnedBass): Promise<void> {
    const { context, notices } = this.node;
    if (isOffline(context)) return;
    const known = this.kept.peek().find((each) => isSameBass(each.bass, bass));
    const entry = { bass, learnedAt: known?.learnedAt ?? Date.now() };
    this.add([entry]);
    await storeBass(entry).catch((error: unknown) =>
      notices.post('storage', `“${bass.name}” is kept only in this project, since ${storageFault(error)}.`),
    );
  }

  private async refresh(): Promise<void> {
    this.add(await listBasses().catch(() => []));
  }

  private add(basses: readonly KeptBass[]): void {
    const isOther = ({ bass }: KeptBass): boolean => !basses.some((each) => isSameBass(each.bass, bass));
    this.kept.value = [...this.kept.peek().filter(isOther), ...basses];
  }
}

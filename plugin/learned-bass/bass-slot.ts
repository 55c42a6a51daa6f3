import { computed, type ReadonlySignal, signal } from '@preact/signals-core';
import type { BassPort, BassState } from '../../gui/ports';
import { bassNameOf, type LearnedBass } from '../../music/learned-bass';
import type { Note } from '../../music/note';
import type { Take } from '../../processor/take/take';
import { readLearnedBass, writeLearnedBass } from '../../score/stored/learned-bass-file';
import { fileNameOf } from '../../util/text';
import { isOffline, type PluginNode } from '../plugin-node';
import { runInWorker } from '../run-in-worker';
import { patch } from '../signals';
import { bytesOf } from '../takes/user-files';
import { BassShelf } from './bass-shelf';
import { listen } from './listening';

/** Holds the learned bass, learns one, and keeps the tracker's weights in step with it. */
export class BassSlot implements BassPort {
  private readonly own = signal<BassState>({ activity: 'idle', progress: 0 });
  readonly state: ReadonlySignal<BassState> = this.own;
  private readonly shelf: BassShelf;
  readonly others: BassPort['others'];
  private task: AbortController | undefined;

  constructor(
    private readonly node: PluginNode,
    private readonly workerUrl: URL,
    private readonly openTake: () => { take?: Take; notes?: readonly Note[] },
  ) {
    this.shelf = new BassShelf(
      node,
      computed(() => this.state.value.bass),
    );
    this.others = this.shelf.others;
    node.lifetime.addEventListener('abort', () => this.cancel());
  }

  /** A host may restore the same state at any time, which must not end the learning of another bass. */
  async restore(bass: LearnedBass | undefined): Promise<void> {
    if (JSON.stringify(bass) !== JSON.stringify(this.state.value.bass)) this.cancel();
    await this.use(bass);
  }

  async learn(source: 'input' | 'take'): Promise<void> {
    const { node, state } = this;
    node.notices.dismiss();
    const subject = `Lowdown cannot learn from ${source === 'input' ? 'the input' : 'the take'}`;
    const learning = await this.run(subject, source === 'input' ? 'waiting' : 'learning', async (signal) => {
      const onHeard = (progress: number): void => patch(this.own, { activity: 'listening', progress });
      const { take, notes } =
        source === 'take' ? this.openTake() : { take: await listen(node, { signal, onProgress: onHeard }) };
      if (!take) throw new Error('it has no audio');
      patch(this.own, { activity: 'learning', progress: 0 });
      const { bass } = state.value;
      const options = { ...this.jobOptions(signal), notes, name: bass?.name, previous: bass?.isOn ? bass : undefined };
      return runInWorker(this.workerUrl, 'learnBass', take, options);
    });
    if (learning?.bass) await this.use(learning.bass);
    else if (learning) patch(this.own, { rejected: learning });
  }

  cancel(): void {
    this.task?.abort();
    this.task = undefined;
    patch(this.own, { activity: 'idle' });
  }

  change(changes: Partial<Pick<LearnedBass, 'name' | 'isOn'>>): void {
    const { bass } = this.state.value;
    if (bass) void this.use({ ...bass, ...changes, name: bassNameOf(changes.name ?? bass.name) });
  }

  async remove(): Promise<void> {
    await this.restore(undefined);
  }

  async open(file: File): Promise<void> {
    await this.node.notices.attempt('bass', file.name, async () => {
      await this.choose(readLearnedBass(await bytesOf(file)));
    });
  }

  async choose(bass: LearnedBass): Promise<void> {
    await this.restore({ ...bass, isOn: true });
  }

  file(): File | undefined {
    const { bass } = this.state.value;
    return bass && new File([writeLearnedBass(bass)], fileNameOf(bass.name, 'json'), { type: 'application/json' });
  }

  /** Until a bass from another network has been learned again, the network that ships plays. */
  private async use(bass: LearnedBass | undefined): Promise<void> {
    const { node, state } = this;
    patch(this.own, { bass, rejected: undefined });
    if (bass) void this.shelf.keep(bass);
    // The module holds the network's weights, which the main thread otherwise has no use for.
    const weights = bass?.isOn
      ? (await import('../../processor/fine-tuning/weight-changes')).weightsWith(bass.network)
      : undefined;
    if (state.value.bass !== bass || node.lifetime.aborted) return;
    node.send({ kind: 'weights', weights });
    if (bass?.isOn && !weights && !this.task && !isOffline(node.context)) void this.update(bass);
  }

  private async update(bass: LearnedBass): Promise<void> {
    const fresh = await this.run(`“${bass.name}” cannot be updated for this version`, 'updating', (signal) =>
      runInWorker(this.workerUrl, 'relearnBass', bass, this.jobOptions(signal)),
    );
    const { name, isOn } = this.state.value.bass ?? bass;
    if (fresh) await this.use({ ...fresh, name, isOn });
  }

  private jobOptions(signal: AbortSignal): {
    signal: AbortSignal;
    referencePitch: number;
    onProgress(done: number): void;
  } {
    const { referencePitch } = this.node.settings.value;
    return { signal, referencePitch, onProgress: (progress) => patch(this.own, { progress }) };
  }

  /** Resolves with nothing if the work fails or is cancelled. */
  private async run<Result>(
    subject: string,
    activity: BassState['activity'],
    work: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result | undefined> {
    this.cancel();
    const { signal } = (this.task = new AbortController());
    patch(this.own, { activity, progress: 0, rejected: undefined });
    const result = await this.node.notices.attempt('bass', subject, () => work(signal), signal);
    if (signal.aborted) return undefined;
    this.cancel();
    return result;
  }
}

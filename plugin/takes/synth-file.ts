import { computed, type ReadonlySignal, signal } from '@preact/signals-core';
import type { TakeOptions } from '../../gui/ports';
import { clipOf } from '../../score/clip';
import { fileNameOf } from '../../util/text';
import type { PluginNode } from '../plugin-node';
import { runInWorker } from '../run-in-worker';
import type { PlayedTake } from './played-take';
import type { TakeDocument } from './take-document';
import type { Tasks } from './tasks';

/** Owns the take as the built-in synth plays it. A drag cannot wait for a file, so the last one is kept while it is up to date. */
export class SynthFile {
  /** All that the sound depends on. It is a new object whenever any of that changes. */
  private readonly source = computed(() => {
    const { referencePitch, ...settings } = this.node.settings.value;
    const isEstimated = this.options.value.findsTuning && settings.matchTuning === 1 && this.document.audio.value;
    return {
      notes: this.played.notes.value,
      articulation: this.played.articulation.value,
      take: this.document.audio.value?.take,
      title: this.document.piece.value?.title ?? '',
      settings: isEstimated ? settings : { ...settings, referencePitch },
    };
  });
  private readonly rendered = signal<{ readonly source: object; readonly file: File } | undefined>(undefined);
  readonly file = computed(() =>
    this.rendered.value?.source === this.source.value ? this.rendered.value.file : undefined,
  );

  constructor(
    private readonly node: PluginNode,
    private readonly options: ReadonlySignal<TakeOptions>,
    private readonly document: TakeDocument,
    private readonly played: PlayedTake,
    private readonly tasks: Tasks,
    private readonly workerUrl: URL,
  ) {}

  /** Resolves with nothing if it fails, which is posted, or is cancelled. It never interrupts another task. */
  async render(): Promise<File | undefined> {
    if (this.file.peek() ?? this.tasks.isBusy.peek()) return this.file.peek();
    this.node.notices.withdraw('export');
    const source = this.source.peek();
    const { notes, articulation, take, title, settings } = source;
    const clip = clipOf(notes, (time) => time, articulation);
    const { sampleRate } = this.node.context;
    const wav = await this.tasks.run(
      { kind: 'rendering', progress: 0 },
      'The synth cannot be rendered',
      ({ signal, onProgress }) =>
        runInWorker(this.workerUrl, 'bounce', clip, { take, settings, sampleRate, signal, onProgress }),
    );
    if (!wav) return undefined;
    const file = new File([wav], fileNameOf(`${title} synth`, 'wav'), { type: wav.type });
    this.rendered.value = { source, file };
    return file;
  }
}

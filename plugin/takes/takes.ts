import { batch, computed } from '@preact/signals-core';
import type { BassPort, RecordingMode, TakeOptions, TakePort } from '../../gui/ports';
import type { Draft } from '../../score/draft';
import type { PluginNode } from '../plugin-node';
import type { AudioReference } from '../state';
import { AudioKeeper } from './audio-keeper';
import { Exporter } from './exporting';
import { History } from './history';
import { syncWithHost } from './host-sync';
import { Importer } from './importer';
import { Options } from './options';
import { Playback } from './playback';
import { playedTake } from './played-take';
import { Recording } from './recording';
import { Reference } from './reference';
import { Selection } from './selection';
import { TakeDocument } from './take-document';
import { Tasks } from './tasks';
import { Transcription } from './transcription';

/** Wires the owners of the take's facts together, and offers them to the GUI. It belongs to the node, so it outlives the GUI. */
export class Takes implements TakePort {
  private readonly choices = new Options();
  readonly options = this.choices.current;
  readonly hostBpm = computed(() => this.node.transport.value?.clock.bpm);
  readonly history = new History<Draft>();
  readonly document = new TakeDocument(this.history);
  readonly selection = new Selection(this.document.piece);
  readonly task: Tasks;
  readonly playback: Playback;
  readonly reference: Reference;
  readonly storage: AudioKeeper;
  readonly exports: Exporter;
  private readonly importer: Importer;

  constructor(
    private readonly node: PluginNode,
    files: { readonly worker: URL; readonly stretcher: URL },
    private readonly bass: Pick<BassPort, 'open'>,
  ) {
    const { choices, options, document } = this;
    const played = playedTake(document.piece, options, node.settings);
    this.task = new Tasks(node.notices);
    this.playback = new Playback(node, options, document, played, files.stretcher);
    this.reference = new Reference(node);
    this.storage = new AudioKeeper(node);
    this.exports = new Exporter(node, options, document, played);
    const transcription = new Transcription(node, choices, document, this.task, files.worker);
    this.importer = new Importer(node, choices, document, this.task, transcription, this.storage);
    syncWithHost(node, options, document, played);
    node.lifetime.addEventListener('abort', () => {
      this.task.stop();
      node.questions.cancel();
      this.restore({}, null);
    });
  }

  /** With `undefined` for a draft, the take stays. A task goes on, since hosts restore a state at any time. */
  restore(options: Partial<TakeOptions>, draft: Draft | null | undefined, audio?: AudioReference): void {
    batch(() => {
      this.configure(options);
      if (draft === undefined) return;
      if (!this.task.isBusy.value) this.node.questions.cancel();
      this.importer.restore(draft ?? undefined, audio);
    });
  }

  configure(options: Partial<TakeOptions>): void {
    this.choices.change(options);
  }

  async record(mode: RecordingMode): Promise<void> {
    if (!(await this.importer.mayReplace())) return;
    this.node.notices.dismiss();
    this.playback.stop();
    const recorded = await this.task.run({ kind: 'armed', waitsFor: 'sound' }, 'The recording', (task) =>
      new Recording(this.node, task, this.options.value).run(mode),
    );
    if (recorded) await this.importer.openAudio(new File([recorded.wav], 'Take.wav', { type: 'audio/wav' }), recorded);
  }

  open(file: File): Promise<void> {
    this.node.notices.dismiss();
    return this.importer.open(file, this.bass);
  }

  locateAudio(file: File): Promise<void> {
    return this.importer.locateAudio(file);
  }

  async freeAudio(what: 'this' | 'all'): Promise<void> {
    const { questions, notices } = this.node;
    const whose = what === 'all' ? 'every take that this browser keeps for this site' : 'this take';
    const question = `Delete the stored audio of ${whose}? Saved projects keep their notes and edits, but lose that audio.`;
    if (await questions.confirm(question, 'Delete the audio'))
      await notices.attempt('storage', 'The audio cannot be deleted', () => this.storage.free(what));
  }
}
